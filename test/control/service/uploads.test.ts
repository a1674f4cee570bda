import fs from "node:fs";
import path from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { Origins } from "../../../src/control/service/origins.js";
import { Uploads } from "../../../src/control/service/uploads.js";
import { dumpOf, packVoices } from "../../support/dx7.js";
import { gap } from "../../support/measure.js";
import { messages, put, tone } from "../../support/presets.js";
import { pull, scratchFolder, start } from "../../support/rack.js";
import { eventually } from "../../support/running.js";

async function watching(preset: object = tone(0.1), playing = "a") {
  const home = scratchFolder();
  const folder = path.join(home, "presets");
  const file = put(folder, "a.json", preset);
  const renderer = await start(preset, { folder: home });
  const { instrument } = renderer;
  const origins = new Origins(instrument);
  instrument.execute({ do: "load", preset: playing });
  const uploads = new Uploads(instrument, origins);
  onTestFinished(() => uploads.stop());

  const level = () => instrument.patch.modules.get("out").params.level;
  const errors = () => messages(instrument.status());
  /** Returns once the watcher has dealt with everything so far, which a later, broken file shows. */
  const caughtUp = async () => {
    const marker = put(folder, "marker.json", "");
    await eventually(() => expect(errors().join()).toContain("marker.json"));
    fs.rmSync(marker);
    await eventually(() => expect(errors().join()).not.toContain("marker.json"));
  };
  const reaches = (value: number) => eventually(() => expect(level()).toBe(value));
  return { home, folder, file, renderer, instrument, level, errors, caughtUp, reaches };
}

it("applies each version, however it takes the file's place", async () => {
  const { home, folder, file, reaches } = await watching();
  const ways = [
    (preset) => put(folder, "a.json", preset),
    (preset) => fs.renameSync(put(folder, ".a.json.X1b2", preset), file),
    (preset) => {
      fs.renameSync(file, `${file}~`);
      put(folder, "a.json", preset);
    },
    (preset) => {
      fs.renameSync(folder, fs.mkdtempSync(path.join(home, "old")));
      put(folder, "a.json", preset);
    },
    (preset) => {
      fs.rmSync(folder, { recursive: true });
      put(folder, "a.json", preset);
    },
  ];
  for (const [index, arrive] of [...ways, ...ways].entries()) {
    arrive(tone((index + 2) / 100));
    await reaches((index + 2) / 100);
  }
});

it("modules that have not changed play on through an upload", async () => {
  const { folder, renderer, instrument } = await watching();
  const twin = await watching();
  pull(renderer, 0.5);
  pull(twin.renderer, 0.5);
  const { modules } = tone(0.1);
  put(folder, "a.json", tone(0.1, { modules: { ...modules, extra: { type: "Gain" } } }));
  await eventually(() => expect(instrument.patch.modules.size).toBe(3));
  expect(gap(pull(renderer, 0.5)[0], pull(twin.renderer, 0.5)[0])).toBe(0);
});

it("reports half a file and a wrong one, plays on, and withdraws the error once it is mended", async () => {
  const { folder, level, errors, reaches } = await watching();
  put(folder, "a.json", JSON.stringify(tone(0.2)).slice(0, 60));
  await eventually(() => expect(errors()).toEqual([expect.stringMatching(/a\.json:1: /)]));
  put(folder, "a.json", tone(99));
  await eventually(() => expect(errors()).toEqual([expect.stringContaining("99")]));
  expect(level()).toBe(0.1);
  put(folder, "a.json", tone(0.3));
  await reaches(0.3);
  expect(errors()).toEqual([]);
});

it.runIf(process.platform === "linux")("waits for a writer to finish, though what is there is valid", async () => {
  const { file, level, caughtUp, reaches } = await watching();
  await caughtUp();
  const descriptor = fs.openSync(file, "r+");
  fs.writeSync(descriptor, JSON.stringify(tone(0.2)).slice(0, -20));
  await caughtUp();
  expect(level()).toBe(0.1);
  fs.closeSync(descriptor);
  await reaches(0.2);
});

it("its own save, and a copy of the same preset, leave later edits alone", async () => {
  const { file, instrument, level, caughtUp } = await watching();
  instrument.execute({ do: "set", to: "out.level", value: 1 / 3 });
  await instrument.perform({ do: "save" });
  instrument.execute({ do: "set", to: "out.level", value: 0.5 });
  fs.appendFileSync(file, "// A comment\n");
  await caughtUp();
  expect(level()).toBe(0.5);
});

it("tells the menu of a new preset without playing it", async () => {
  const { folder, instrument, level, caughtUp } = await watching();
  let listed = [];
  instrument.on("presets", () => (listed = instrument.presets.list().map(({ name }) => name)));
  put(folder, "b.json", tone(0.2));
  await caughtUp();
  expect(listed).toContain("b");
  expect(level()).toBe(0.1);
});

it("a user's preset takes over from the playing factory one of its name", async () => {
  const { folder, instrument, caughtUp, reaches } = await watching(tone(0.1), "default");
  await caughtUp();
  const file = put(folder, "default.json", tone(0.2));
  await reaches(0.2);
  expect(instrument.file).toBe(file);
});

it("a preset that arrives before the file that it names plays once that has come", async () => {
  const { folder, errors, reaches } = await watching();
  const fm = { type: "PlaitsOscillator", config: { bank: "banks/mine.syx" } };
  put(folder, "a.json", { modules: { ...tone(0.2).modules, fm } });
  await eventually(() => expect(errors().join()).toContain("mine.syx"));
  put(folder, "banks/mine.syx", dumpOf(packVoices()));
  await reaches(0.2);
  expect(errors()).toEqual([]);
});
