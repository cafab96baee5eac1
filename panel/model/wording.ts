/**
 * The service words a message once, for the command line, scripts and the panel alike, and programs rely on those words.
 * Here its flags, routes and field names become the panel's.
 */
import { PARAMETERS } from "../../engine/parameters/table.ts";
import { fullName } from "./units.ts";

const AT_START = "that is chosen when the service starts, and its terminal says how";

/** The remedies that the panel has its own way to. */
const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/--drums or --channel \d+ plays them/, "to hear them, put a part on channel 10"],
  [/load it with --multi/, "import it under Parts, Multis"],
  [/load it with --patch/, "import it in the patch browser"],
  [
    /quadrature import adds it to the library|add it with "quadrature import"|send it to POST \/api\/import/,
    "add it with Import, in the patch browser",
  ],
  [/POST \/api\/multi\/parts adds one/, "add one under Parts"],
  [/PUT \/api\/set_list fills it/, "add to it under Parts, Set list"],
  [/start with --midi virtual or switch one of them off/, "switch one of them off under Settings, MIDI"],
  [/--input names another device/, "the audio input is on another device"],
  [/ (?:with|by) --direct-channels, or use JACK/, " when the service starts, or use JACK"],
  [/(only a patch with) dx\.on/, "$1 six operators"],
  [/(unknown field "[^"]*"); it takes [\w$, ]+$/, "$1; take it out of the file"],
  [/, or use --set| \((?:quadrature \w+|\/docs) lists them all\)|; "quadrature devices" lists [^;]*/, ""],
];

/** A clause that still needs a command line or a script. */
const FOREIGN_CLAUSE = /; [^;]*?(?: --[a-z]|\/api\/|"quadrature [a-z]+")[^;]*/g;
/** Any flag that is left, outside quotes and file names. */
const FLAG = /(?<=^| )--([a-z][a-z-]+)(?=$|[ ,;])(?=[^"]*(?:"[^"]*"[^"]*)*$)/g;
/** As in `routes[0].depth`. The lists are named, since a download may well be called `song[1].mid`. */
const INDEXED_FIELD = /\b(?:\w+\.)*(routes|entries|mappings|parts|tags|macros|names|targets)\[(\d+)\]((?:\.\w+)*)/g;
/** What browsers and the client say when there is no connection. */
const UNREACHABLE = /^(Failed to fetch|NetworkError|Load failed|not connected to quadrature)/;

const FIELD_NAMES: Readonly<Record<string, string>> = {
  routes: "the CV routes",
  entries: "the set list",
  mappings: "the learned controllers",
  settle: "the wait after a gate",
  gap: "the gap between gates",
  ppqn: "clock pulses a beat",
  clock_lead: "playing ahead of the clock",
};

function rowName(_: string, list: string, index: string, fields: string): string {
  const row = `${list.replace(/ies$/, "y").replace(/s$/, "")} ${Number(index) + 1}`;
  return fields ? `the ${fields.slice(1).replaceAll(/[._]/g, " ")} of ${row}` : row;
}

/** A parameter's id or a setting's name that is said to be at fault, as the panel calls it. */
function fieldName(field: string): string {
  const row = PARAMETERS.find(({ id }) => id === field);
  if (row) return fullName(row);
  const [, side, jack] = /(in|out)puts\.(\w+)$/.exec(field) ?? [];
  return jack ? `the ${side}put channel of ${jack}` : Object.hasOwn(FIELD_NAMES, field) ? FIELD_NAMES[field] : field;
}

/** A sentence that begins with a file's name is left as it is. */
function capitalized(text: string): string {
  return text.replace(/^(?![^:;,]*\.\w{2,4}\b|quadrature\b)[a-z]/, (letter) => letter.toUpperCase());
}

export function inPanelWords(message: string): string {
  if (UNREACHABLE.test(message)) return "The service cannot be reached, so that was not done";
  if (message === "the connection closed before the reply came") {
    return "The service went away before it answered, so that may not have been done";
  }
  const remedied = REMEDIES.reduce((text, [theirs, ours]) => text.replace(theirs, ours), message);
  return capitalized(
    remedied.replaceAll(FOREIGN_CLAUSE, (clause) => clause.includes(" --") ? `; ${AT_START}` : "")
      .replaceAll(FLAG, (_, flag) => `the service's ${flag.replaceAll("-", " ")} option`)
      .replaceAll(INDEXED_FIELD, rowName)
      .replace(
        /(?<=^|: )[\w.-]+(?= cannot be | is missing| is a step| has no range)|(?<=is not mapped to )\S+/,
        fieldName,
      ),
  );
}

/** The same for whatever was thrown. */
export function reasonOf(error: unknown): string {
  return inPanelWords(error instanceof Error ? error.message : String(error));
}
