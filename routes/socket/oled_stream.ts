import { z } from "zod";
import { InputError } from "../../engine/errors/input_error.ts";
import { parseJson } from "../../io/files/json.ts";
import { type Frame, type Picture, sameFrame } from "../../io/oled/frame.ts";
import { GestureSchema, toGesture } from "../../io/oled/gesture.ts";
import { validate } from "../../io/validation.ts";
import { problemOf } from "../protocol/problem.ts";
import type { Stream } from "./sockets.ts";

const HEARTBEAT_MILLISECONDS = 2000;
const LONGEST_MESSAGE = 1000;

const MessageSchema = GestureSchema.extend({ watch: z.literal("brightness").optional() });

/**
 * `/ws/oled`: each new frame as a binary message. It takes what `POST /api/encoder` takes. After
 * `{"watch": "brightness"}` it also says whether the display is dimmed, often enough to serve as a heartbeat.
 */
export const oledStream: Stream = (peer, { instrument: { display } }) => {
  let latest: Picture;
  let sent: Frame | undefined;
  let watching = false;
  let toldDimmed: boolean | undefined;

  const catchUp = (repeat: boolean): void => {
    const { frame, dimmed } = latest;
    if (!(sent && sameFrame(frame, sent)) && peer.offer(frame)) sent = frame;
    if (!watching || !repeat && dimmed === toldDimmed) return;
    if (peer.offer(JSON.stringify({ type: "brightness", dimmed }))) toldDimmed = dimmed;
  };

  const hear = async (data: string | ArrayBuffer): Promise<void> => {
    if (typeof data !== "string" || data.length > LONGEST_MESSAGE) {
      throw new InputError(`this socket takes short text messages, such as {"turn": -1}`);
    }
    const { watch, ...fields } = validate(MessageSchema, parseJson(data, "the message"));
    if (!watch) return await display.operate(toGesture(fields));
    watching = true;
    catchUp(true);
  };

  peer.onClose(display.watch((picture) => {
    latest = picture;
    catchUp(false);
  }));
  const heartbeat = setInterval(() => catchUp(true), HEARTBEAT_MILLISECONDS);
  peer.onClose(() => clearInterval(heartbeat));
  peer.onMessage((data) =>
    hear(data).catch((error) => peer.send(JSON.stringify({ type: "error", problem: problemOf(error) })))
  );
};
