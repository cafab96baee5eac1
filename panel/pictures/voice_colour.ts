const COLOURS = ["#4be3c6", "#ffb454", "#c0a4ff", "#ff8aa8", "#74bcff", "#c9e86a", "#ff9a66", "#e6ebf2"];

/** A voice has the same colour wherever it is shown. */
export function voiceColour(voice: number): string {
  return COLOURS[voice % COLOURS.length];
}
