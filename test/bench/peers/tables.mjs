// Both peers' cheapest band-limited saw is a table for each octave, read with interpolation.
import { RATE, range } from "../harness.mjs";
import { NOTES } from "../voice-rack.mjs";

export const TABLE_SIZE = 2048;

export const hzOf = (note) => 440 * 2 ** ((note - 69) / 12);
export const tableOf = (note) => Math.floor((note - NOTES[0]) / 12);

/** For each table, the sines of a saw at ±1 that rises through zero, as far as its highest note has room for. */
export const PARTIALS = range(tableOf(NOTES.at(-1)) + 1).map((table) => {
  const highest = NOTES.findLast((note) => tableOf(note) === table);
  return range(Math.floor(RATE / 2 / hzOf(highest))).map((k) => ((-1) ** k * 2) / Math.PI / (k + 1));
});
