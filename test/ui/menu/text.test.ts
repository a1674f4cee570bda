import fc from "fast-check";
import { expect, test } from "vitest";
import { columnsOf, shorten, widthOf, wrap } from "../../../src/ui/menu/draw/font.js";

const anyText = fc.string({ unit: "binary", maxLength: 60 });
const width = fc.integer({ min: 30, max: 128 });

test("any text wraps and shortens to its width", () => {
  const fits = (text: string, room: number) =>
    [...wrap(text, room), shorten(text, room)].every((line) => widthOf(line) <= room);
  fc.assert(fc.property(anyText, width, fits), { seed: 1 });
});

test("wrapping loses nothing but spaces", () => {
  const bare = (text: string) => text.replaceAll(" ", "");
  const keeps = (text: string, room: number) => bare(wrap(text, room).join("")) === bare(text);
  fc.assert(fc.property(fc.string({ maxLength: 200, size: "max" }), width, keeps), { seed: 1 });
});

test("long names that differ at their ends still differ when they are shortened", () => {
  expect(shorten("plaits_oscillator_2", 60)).toMatch(/^plait.*\.\..*_2$/);
});

test("a name that the font cannot show is never blank", () => {
  for (const name of ["\u0000", "\ud800", "\u200b", "世界", "🎛"]) expect(columnsOf(name).some(Boolean)).toBe(true);
});
