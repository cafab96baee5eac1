/** Requests that fill a JSON body or a socket message to its limit, in each way that is costly to read. */
import { LARGEST_MESSAGE } from "../../routes/protocol/request.ts";

const ROOM = LARGEST_MESSAGE - 200;

const repeated = (item: string, room = ROOM) => Array(Math.floor(room / (item.length + 1))).fill(item).join();
const names = () => Array.from({ length: ROOM / 12 }, (_, index) => `"${index.toString(36)}":"x"`).join();
const scale = () => `Scale\\n${Math.floor(ROOM / 4)}\\n${"2.\\n".repeat(ROOM / 4)}`;

/** Each is a route, and its body. */
export const BODIES: Record<string, readonly [route: string, body: () => string]> = {
  "MIDI, running status": ["POST /api/midi", () => `{"bytes":[208,${repeated("1")}]}`],
  "MIDI, as much as is taken": ["POST /api/midi", () => `{"bytes":[208,${repeated("1", 2 * 65_535)}]}`],
  "MIDI, one sysex": ["POST /api/midi", () => `{"bytes":[240,${repeated("1")},247]}`],
  "MIDI, dump requests": ["POST /api/midi", () => `{"bytes":[${repeated("240,125,81,1,247")}]}`],
  "MIDI, patch dumps": [
    "POST /api/midi",
    () => `{"bytes":[${repeated(`240,125,81,2,${new TextEncoder().encode(`{"params":{}}`)},247`)}]}`,
  ],
  "MIDI, no bytes": ["POST /api/midi", () => `{"bytes":[${repeated("-1")}]}`],
  "MIDI, a comment": ["POST /api/midi", () => `{"bytes":[208,${repeated("1")},]} // the end`],
  "MIDI, cut off": ["POST /api/midi", () => `{"bytes":[208,${repeated("1")}`],
  "notes, as many as are taken": ["POST /api/notes", () => `{"notes":[${repeated(`{"note":60,"at":9}`, 19 * 4990)}]}`],
  "notes, too many": ["POST /api/notes", () => `{"notes":[${repeated("{}")}]}`],
  "keys, no objects": ["POST /api/keys", () => `{"keys":[${repeated("1")}]}`],
  "patch, unknown values": ["PUT /api/patch", () => `{"params":{${names()}}}`],
  "patch, unknown fields": ["PUT /api/patch", () => `{${names()}}`],
  "patch, tags": ["PUT /api/patch", () => `{"params":{},"tags":[${repeated(`"a"`)}]}`],
  "multi, parts": ["PUT /api/multi", () => `{"parts":[${repeated("{}")}]}`],
  "setup, mappings": ["PUT /api/setup", () => `{"patch":{"params":{}},"mappings":[${repeated("{}")}]}`],
  "settings, ports": ["PATCH /api/settings", () => `{"ports":{${names()}}}`],
  "tuning": ["PUT /api/tuning", () => `{"scl":"${scale()}"}`],
  "tuning file": ["PUT /api/tuning/scl", () => `Scale\n${Math.floor(ROOM / 2)}\n${"2\n".repeat(ROOM / 2)}`],
};
