import { describe, expect, it } from "vitest";
import { JsonDocument } from "../../src/rack/document.js";
import { DEFAULT_LIMITS } from "../../src/rack/limits.js";

const TEXT = '{\n  // a comment\n  "name": "Kühl", /* another */\n  "list": [1, 2,],\n}\n';
const read = (source: string | Uint8Array, limits = DEFAULT_LIMITS) => new JsonDocument(source, "p.json", limits).value;

describe("reads a file saved", () => {
  it.each([
    ["as UTF-8", Buffer.from(TEXT)],
    ["with a byte-order mark", Buffer.from(`\ufeff${TEXT}`)],
    ["with CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
    ["as UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["as UTF-16 without a mark", Buffer.from(TEXT, "utf16le")],
    ["as big-endian UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ])("%s", (_how, bytes) => {
    expect(read(bytes)).toEqual({ name: "Kühl", list: [1, 2] });
  });
});

describe("names the line and the cause of", () => {
  it.each([
    ["an empty file", "", /p.json:1: The file is empty/],
    ["a file of zeros, as a power cut leaves", "\0\0\0\0", /The file is empty/],
    ["half a file", '{\n"a": [1,\n', /p.json:3: .*cut short/],
    ["a missing comma", '{\n"a": 1\n"b": 2}', /p.json:3: A comma is missing/],
    ["a word processor's quotes", "{\n“a”: 1}", /p.json:2: .*straight double quotes/],
    ["a key given twice", '{"a": 1,\n"a": 2}', /p.json:2: "a" is already given on line 1/],
    ["a key that objects cannot hold", '{"__proto__": {}}', /reserved/],
    ["a legacy code page", Buffer.from('{\n"a": "Kühl"}', "latin1"), /p.json:2: .*Save the file as UTF-8/],
  ])("%s", (_what, source, message) => {
    expect(() => read(source)).toThrow(message);
  });
});

it("refuses deep nesting and great size by the limit's name, until the limit is raised", () => {
  const deep = `${"[".repeat(65)}${"]".repeat(65)}`;
  expect(() => read("[".repeat(1e6))).toThrow("limits.nesting");
  expect(() => read(deep)).toThrow("limits.nesting");
  expect(read(deep, { ...DEFAULT_LIMITS, nesting: 65 })).toHaveLength(1);
  expect(() => read(`${" ".repeat(5e6)}1`)).toThrow("limits.preset_megabytes");
});
