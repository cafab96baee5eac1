import { EVERY_CHANNEL } from "../multi/packed_part.ts";

/**
 * How good a claim a part has to a DX7 message; the first part with the best takes it. A part on the message's channel
 * comes before one that hears all, and that before any other. Then six operators come before three.
 * Channels count from 0.
 */
export function claimToMessage(channel: number, partChannel: number, hasSixOperators: boolean): number {
  const hearing = partChannel === channel ? 2 : partChannel === EVERY_CHANNEL ? 1 : 0;
  return 2 * hearing + (hasSixOperators ? 1 : 0);
}
