/** What the instrument sends of its own changes. `instrument/midi_out/` does the sending. */
import { z } from "zod";
import { PortName } from "./midi.ts";
import { section } from "./section.ts";

export const send_knobs = section({
  schema: z.boolean().describe(
    "Whether knob moves and edits of parameters go to the MIDI outputs, for a DAW to record.",
  ),
  initial: false,
  inSetup: true,
});

export const feedback = section({
  schema: z.array(PortName).max(64).describe(
    "The MIDI inputs whose devices are sent the values of their learned controllers and of CC 102-109.",
  ),
  initial: [],
  inSetup: true,
});
