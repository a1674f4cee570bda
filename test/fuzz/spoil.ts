// Input that is nearly right, which reaches deeper than noise does.
import fc from "fast-check";

const NUMBERS = [0, -1, 1, 2, 0.5, 8, 9, 64, 65, 255, 1e-45, 1e-320, 65536, 2 ** 31, 2 ** 32, 2 ** 53, 1e39, -1e308];
const WORDS = [
  "",
  " ",
  ".",
  "*",
  "*.*",
  "a.b.c",
  "0",
  "-0",
  "1e999",
  "NaN",
  "C#-9",
  "10 kHz",
  "50 %",
  "x".repeat(5000),
];
const TRAPS = [
  "toString",
  "valueOf",
  "__proto__",
  "constructor",
  "length",
  "\u001b[2J",
  "\u202e",
  "\0",
  "\ud800",
  "([",
];
const BYTES = [0, 1, 0x7f, 0x80, 0xf0, 0xf7, 0xfe, 0xff, ...Buffer.from('"\\/*,:[]{}-.e\n')];

export const oddText = fc.oneof(fc.constantFrom(...WORDS, ...TRAPS), fc.string({ unit: "binary", maxLength: 8 }));
export const oddNumber = fc.oneof(fc.constantFrom(...NUMBERS), fc.double({ min: -2, max: 2, noNaN: true }));

/** Every place in a value, as its parent and key. */
function placesIn(value: unknown): [parent: object, key: string][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, child]) => [[value, key], ...placesIn(child)]);
}

/** Plain assignment would take "__proto__" for something else. */
const put = (parent: object, key: string, value: unknown) =>
  Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });

/** One of the examples with a few values or names changed, dropped, repeated, or taken from another place. */
export function spoiledValue(examples: readonly unknown[]): fc.Arbitrary<unknown> {
  const places = placesIn(examples);
  const known = places.flatMap(([parent, key]) => [key, parent[key]]).filter((word) => typeof word === "string");
  const text = fc.oneof(fc.constantFrom(...new Set(known)), oddText);
  const change = fc.record({
    at: fc.noBias(fc.nat()),
    how: fc.constantFrom("like", "like", "like", "any", "drop", "rename", "repeat"),
    text,
    number: oddNumber,
    any: fc.oneof(fc.constantFrom(null, true, [], {}, [[]]), text, oddNumber),
  });
  return fc.tuple(fc.constantFrom(...examples), fc.array(change, { maxLength: 3 })).map(([example, changes]) => {
    const root = [structuredClone(example)];
    for (const { at, how, text, number, any } of changes) {
      const here = placesIn(root);
      const [parent, key] = here[at % here.length];
      const old = parent[key];
      if (how === "like") put(parent, key, typeof old === "number" ? number : text);
      else if (how === "any" || parent === root) put(parent, key, structuredClone(any));
      else if (Array.isArray(parent))
        parent.splice(Number(key), 1, ...(how === "drop" ? [] : [old, structuredClone(old)]));
      else {
        if (how !== "repeat") delete parent[key];
        if (how !== "drop") put(parent, text, structuredClone(old));
      }
    }
    return root[0];
  });
}

/** One of the examples with a few bytes changed, added or dropped, or cut short. Headers get more than their share. */
export function spoiledBytes(examples: readonly Uint8Array[]): fc.Arbitrary<Buffer> {
  const change = fc.record({
    at: fc.noBias(fc.oneof(fc.nat(64), fc.nat())),
    how: fc.constantFrom("change", "change", "change", "add", "drop", "cut"),
    bytes: fc.array(fc.oneof(fc.constantFrom(...BYTES), fc.nat(255)), { minLength: 1, maxLength: 4 }),
  });
  return fc.tuple(fc.constantFrom(...examples), fc.array(change, { maxLength: 4 })).map(([example, changes]) => {
    const data = [...example];
    for (const { at, how, bytes } of changes) {
      const dropped = { change: bytes.length, add: 0, drop: bytes.length, cut: data.length }[how];
      data.splice(at % (data.length + 1), dropped, ...(how === "change" || how === "add" ? bytes : []));
    }
    return Buffer.from(data);
  });
}

/** A JSON file that is wrong in its content, or less often in its bytes. */
export function spoiledJson(examples: readonly unknown[]): fc.Arbitrary<Buffer> {
  const files = examples.flatMap((example) => {
    const text = `\ufeff// A comment\r\n${JSON.stringify(example, undefined, 1)}`;
    return [Buffer.from(text), Buffer.from(text, "utf16le")];
  });
  const content = spoiledValue(examples).map((value) => Buffer.from(JSON.stringify(value)));
  return fc.oneof({ arbitrary: content, weight: 4 }, { arbitrary: spoiledBytes(files), weight: 1 });
}
