/** The engine's public surface. It touches no file, socket or clock, so it runs anywhere that WebAssembly SIMD does. */
export { CV_INPUTS, CV_OUTPUTS, type CvInput, type CvOutput, type CvSignals, type CvState } from "./cv/jacks.ts";
export type { CvCalibration, CvMapping, CvRoute } from "./cv/mapping.ts";
export type { ChannelFilter, EventPart, HeldNotes, SynthEvent } from "./events/events.ts";
export { InputError } from "./errors/input_error.ts";
export { KNOB_NAMES, type KnobName } from "./parameters/knobs.ts";
export type { Mapping, MappingMode } from "./midi/mapping.ts";
export { MidiParser } from "./midi/parser.ts";
export { HALL_STEM } from "./host/master_stage.ts";
export { FACTORY_MULTIS } from "./multi/factory.ts";
export { type Multi, type MultiPart, parseMulti } from "./multi/multi.ts";
export { DEFAULT_PART, MAX_PARTS, type PartSettings } from "./multi/part_settings.ts";
export { multiWarnings } from "./multi/warnings.ts";
export type { ParameterValue } from "./parameters/row.ts";
export { describeParameters, type ParameterInfo } from "./parameters/table.ts";
export { INIT, type Params, parsePatch, type Patch } from "./patch/patch.ts";
export { DEFAULT_PATCH, FACTORY_PATCHES } from "./patch/factory/mod.ts";
export type { PartStatus, SynthState, VoiceStatus } from "./state/state.ts";
export { Synth, type SynthOptions } from "./synth.ts";
