import { describe, expect, it } from "vitest";
import { readDx7Bank } from "../../src/rack/dx7-bank.js";
import { dumpOf, packVoices } from "../support/dx7.js";

const voices = packVoices([{ algorithm: 5, feedback: 3 }]);
const dump = dumpOf(voices);
const joined = (...parts) => Uint8Array.from(parts.flatMap((part) => [...part]));

describe("finds the voices", () => {
  it.each([
    ["of a plain dump", dump],
    ["sent on another channel", dumpOf(voices, 11)],
    ["without a header", voices],
    ["without a header, but with the end", dump.subarray(6)],
    ["without the end mark", dump.subarray(0, -1)],
    ["with a miscounted length", dump.with(4, 0x10)],
    ["padded by an old transfer program", joined(dump, new Uint8Array(120).fill(0x1a))],
    ["after another message", joined([0xf0, 0x43, 0, 6, 8, 0x60], new Uint8Array(1121), [0xf7], dump)],
    ["inside a MIDI file", joined(Buffer.from("MThd"), new Uint8Array(19), [0xf0, 0xa0, 7], dump.subarray(1))],
    ["of the first of two banks", joined(dump, dumpOf(packVoices()))],
  ])("%s", (_name, file) => expect(readDx7Bank(file)).toEqual(voices));

  it("with bytes beyond their range", () => {
    const wild = voices.with(14, 127).with(110, 0x45).with(300, 0xff);
    expect(readDx7Bank(dumpOf(wild))).toEqual(wild);
    expect(readDx7Bank(wild)).toEqual(wild);
  });
});

describe("says what is wrong with", () => {
  it.each([
    ["an empty file", new Uint8Array(), /empty/],
    ["half a bank", dump.subarray(0, 2000), /cut short at byte 2000, in voice 16 of 32.*4104/],
    ["a bank cut to the length of a bare one", dump.subarray(0, 4096), /cut short at byte 4096, in voice 32/],
    ["a damaged voice", dump.with(500, dump[500] ^ 1), /checksum, at byte 4102/],
    ["a damaged header", dump.with(1, 0x41), /header, bytes 0 to 5/],
    ["a single voice", joined([0xf0, 0x43, 0, 0, 1, 0x1b], new Uint8Array(156), [0xf7]), /single DX7 voice/],
    ["a four-operator bank", dump.with(3, 4), /four-operator/],
    ["nothing but zeros", new Uint8Array(4096), /not a DX7 bank/],
  ])("%s", (_name, file, cause) => expect(() => readDx7Bank(file)).toThrow(cause));
});

it("gives one answer for every file that is no bank, whatever it holds and however long it is", () => {
  const answers = [10, 4096, 4104, 9000].map((length) => {
    try {
      return readDx7Bank(Buffer.alloc(length, `private note ${length} `));
    } catch (error) {
      return error.message;
    }
  });
  expect(new Set(answers).size).toBe(1);
  expect(answers[0]).toMatch(/^It is not a DX7 bank/);
});
