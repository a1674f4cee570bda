import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { Rack } from "../../../src/api/rack.js";
import { dumpOf, packVoices } from "../../support/dx7.js";
import { strongest } from "../../support/measure.js";
import { pull, scratchFolder, start } from "../../support/rack.js";

const sineAt = (coarse) => dumpOf(packVoices([{ operators: { 1: { coarse } } }]));
const oscillator = (bank) => ({
  type: "PlaitsOscillator",
  params: { engine: "six-op-fm-1", pitch: 69, harmonics: 0 },
  config: { bank },
});

/** An instrument that plays 100 Hz, and a folder `songs` with a bank whose first voice is the third harmonic. */
async function studio() {
  const folder = scratchFolder();
  const write = (name, content) => {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
    return file;
  };
  write("songs/banks/third.syx", sineAt(3));
  const rackOf = (osc) => ({
    modules: { osc, out: { type: "Output" } },
    cables: [{ from: "osc.out", to: "out.in_l" }],
  });
  const renderer = await start(rackOf({ type: "SineOsc", params: { frequency: 100 } }), { folder });
  const execute = (command) => renderer.instrument.execute(command, { directory: folder });
  const load = (bank) =>
    execute({ do: "load", preset: write("songs/song.json", JSON.stringify(rackOf(oscillator(bank)), null, 1)) });
  const heardHz = () => {
    pull(renderer, 0.3);
    return Math.round(strongest(pull(renderer, 0.2)[0]).hz);
  };
  return { folder, write, renderer, execute, load, heardHz };
}

it.each(["banks/third.syx", "banks\\third.syx"])("a preset finds %s from its own folder", async (bank) => {
  const { load, heardHz } = await studio();
  load(bank);
  expect(heardHz()).toBe(1320);
});

it("a preset that is saved elsewhere still finds it, also once both have moved", async () => {
  const { folder, load, execute } = await studio();
  load("banks/third.syx");
  const { file } = execute({ do: "save", name: "kept" });
  expect(JSON.parse(fs.readFileSync(file, "utf8")).modules.osc.config.bank).toBe("../songs/banks/third.syx");
  const moved = path.join(scratchFolder(), "home");
  fs.cpSync(folder, moved, { recursive: true });
  expect(Rack.open("kept", { home: moved }).toJSON().modules.osc.config.bank).toBe(
    path.join(moved, "songs/banks/third.syx"),
  );
});

it("a whole path is saved as it is", async () => {
  const { folder, load, execute } = await studio();
  const bank = path.join(folder, "songs/banks/third.syx");
  load(bank);
  const { file } = execute({ do: "save", name: "kept" });
  expect(JSON.parse(fs.readFileSync(file, "utf8")).modules.osc.config.bank).toBe(bank);
});

it("a reload takes up a changed bank, and undo brings back the old one", async () => {
  const { write, load, execute, heardHz } = await studio();
  load("banks/third.syx");
  heardHz();
  write("songs/banks/third.syx", sineAt(2));
  execute({ do: "reload" });
  expect(heardHz()).toBe(880);
  execute({ do: "undo" });
  expect(heardHz()).toBe(1320);
});

it("an added module finds it from the command's folder, or else among the user's presets", async () => {
  const { write, renderer, execute } = await studio();
  write("presets/mine.syx", sineAt(2));
  expect(execute({ do: "add", id: "a", ...oscillator("songs/banks/third.syx") }).id).toBe("a");
  expect(renderer.instrument.execute({ do: "add", id: "b", ...oscillator("mine.syx") }).id).toBe("b");
});

it("a bad bank is refused with the preset's line, the bank and the cause, and the sound goes on", async () => {
  const { write, load, heardHz } = await studio();
  write("songs/damaged.syx", sineAt(3).with(100, 1));
  write("songs/huge.syx", new Uint8Array(300_000));
  expect(() => load("damaged.syx")).toThrow(/song\.json:11: .*damaged\.syx: Its checksum, at byte 4102/);
  expect(() => load("missing.syx")).toThrow(/song\.json:11: .*missing\.syx: .*no such file/);
  expect(() => load("huge.syx")).toThrow(/huge\.syx: It is over 256 kB/);
  expect(() => load("banks")).toThrow(/banks: It is a folder/);
  for (const value of [3, "", [1], "a\0b"]) expect(() => load(value)).toThrow(/"bank" should be the path of a file/);
  expect(heardHz()).toBe(100);
});

it.skipIf(process.platform === "win32")("a pipe that nobody writes to is refused, not waited for", async () => {
  const { folder, load } = await studio();
  execFileSync("mkfifo", [path.join(folder, "songs/pipe.syx")]);
  expect(() => load("pipe.syx")).toThrow(/pipe\.syx: It is not an ordinary file/);
});
