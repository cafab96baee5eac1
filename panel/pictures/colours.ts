const COLOURS = ["#4be3c6", "#ffb454", "#c0a4ff", "#ff8aa8", "#74bcff", "#c9e86a", "#ff9a66", "#e6ebf2"];
const PART_COLOURS = [
  ...COLOURS,
  "#ffe45c",
  "#6fdc7c",
  "#f07df0",
  "#8c96ff",
  "#ff6f61",
  "#3cc8f0",
  "#c9a88a",
  "#9fb8a8",
];

/** A voice has the same colour wherever it is shown. */
export function voiceColour(voice: number): string {
  return COLOURS[voice % COLOURS.length];
}

/** So has a part, counted from 1. */
export function partColour(part: number): string {
  return PART_COLOURS[part - 1];
}
