import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { findClashes } from "../../hw/boards/clashes.js";
import { HATS } from "../../hw/boards/hats.js";
import { Simulator } from "../../hw/sim/simulator.js";
import { listBoards, readBoard } from "../../src/control/box/board-store.js";
import { readCalibration } from "../../src/control/box/calibration-file.js";
import { conformSettings, DEFAULT_SETTINGS, readSettings } from "../../src/control/files/settings.js";
import { LastRack } from "../../src/control/service/last-rack.js";
import { salvageSettings } from "../../src/control/service/salvage.js";
import { WavReader } from "../../src/engine/wav/reader.js";
import { resample } from "../../src/engine/wav/resampler.js";
import { WavWriter } from "../../src/engine/wav/writer.js";
import { readDx7Bank } from "../../src/rack/dx7-bank.js";
import { dumpOf, packVoices } from "../support/dx7.js";
import { scratchFolder, start } from "../support/rack.js";
import { PRESET } from "./examples.js";
import { accepts, fuzz, fuzzFile } from "./fuzz.js";
import { spoiledBytes, spoiledJson } from "./spoil.js";

it("reads the settings or refuses them, and can start with either", () => {
  const audio = { backend: "alsa", device: "sndrpihifiberry", period_frames: 64, periods: 3 };
  fuzzFile("settings.json", spoiledJson([{ ...DEFAULT_SETTINGS, audio }]), (_, home) => {
    expect(accepts(() => conformSettings(salvageSettings(home).settings))).toBe(true);
    readSettings(home);
  });
});

it("reads a board that can be simulated and checked, or refuses it", () => {
  const boards = [...listBoards().values()].map((file) => JSON.parse(fs.readFileSync(file, "utf8")));
  const read = (file: string) => {
    const board = readBoard(file);
    new Simulator(board, () => 0);
    for (const hat of Object.values(HATS)) findClashes(board, hat);
  };
  fuzzFile("board.json", spoiledJson(boards), read);
});

it("reads a calibration or refuses it", () => {
  const trim = { gain: 1.01, offset_volts: -0.02 };
  const calibration = { format: 1, boards: { reference: { cv_in: { 1: trim }, cv_out: { 2: trim } } } };
  fuzzFile("calibration.json", spoiledJson([calibration]), (_, home) => readCalibration(home));
});

it("reads the last rack or refuses it", async () => {
  const { instrument } = await start({ modules: {} });
  const record = { format: 1, file: "mine.json", origin: "0f", edited: true, page: 1, rack: PRESET };
  const read = (_: string, home: string) => LastRack.read(home, DEFAULT_SETTINGS.limits).open(instrument);
  fuzzFile("state/last-rack.json", spoiledJson([record]), read, 100);
});

it("reads finite samples from a WAV file, or refuses it", () => {
  const file = path.join(scratchFolder(), "good.wav");
  const sound = Float32Array.from({ length: 40 }, (_, i) => Math.sin(i));
  const examples = ([16, 24, 32] as const).map((bits) => {
    const writer = new WavWriter(file, { channels: 2, sampleRate: 44100, bits });
    writer.write([sound, sound]);
    writer.close();
    return fs.readFileSync(file);
  });
  const read = (spoiled: string) => {
    const reader = new WavReader(spoiled, 1);
    const samples = new Float32Array(32);
    try {
      resample((block) => reader.read(block), reader.sampleRate, 48000)(samples);
    } finally {
      reader.close();
    }
    expect(samples.every(Number.isFinite)).toBe(true);
  };
  fuzzFile("sound.wav", spoiledBytes(examples), read);
});

it("finds 32 voices in a DX7 bank, or refuses it", () => {
  const voices = Uint8Array.from(packVoices());
  fuzz(spoiledBytes([voices, dumpOf(voices)]), (file) => expect(readDx7Bank(file)).toHaveLength(voices.length));
});
