import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { FRAME_BYTES } from "../../../hw/chips/oled.js";
import { PotFilter } from "../../../src/control/box/filters.js";
import { bench } from "../../support/box.js";
import { gap, rises, steepest } from "../../support/measure.js";
import { scratchFolder } from "../../support/rack.js";
import { seeded } from "../../support/signals.js";

describe("a pot", () => {
  /** Its positions over so many scans, with ±3 steps of noise. */
  function noisyPot(seed: number) {
    const filter = new PotFilter(16);
    const random = seeded(seed);
    let now = 0;
    return (scans: number, at: (share: number) => number) =>
      Array.from({ length: scans }, (_, n) => {
        const code = Math.round(1024 * at(n / scans)) + Math.floor(7 * random()) - 3;
        return filter.take(Math.min(Math.max(code, 0), 1023) / 1024, now++);
      });
  }

  it("is still under ±3 steps of noise, wherever it is left", () => {
    const play = noisyPot(1);
    for (const position of [0.5, 0, 0.004, 0.007, 0.01, 0.3337, 0.9, 0.993, 1]) {
      play(500, () => position);
      expect(new Set(play(30_000, () => position)).size, String(position)).toBe(1);
    }
  });

  it("reaches exactly 0 and 1, flung or crept there", () => {
    for (let seed = 1; seed <= 20; seed++) {
      for (const scans of [1, 3000]) {
        const play = noisyPot(seed);
        for (const end of [0, 1]) {
          const from = Math.abs(end - 0.002 * seed);
          play(500, () => from);
          play(scans, (share) => from + (end - from) * share);
          expect(play(200, () => end).at(-1)).toBe(end);
        }
      }
    }
  });

  it("never steps back during a slow turn, and moves more finely than its converter", () => {
    const play = noisyPot(2);
    play(100, () => 0.2);
    const values = play(3000, (share) => 0.2 + 0.2 * share);
    expect(values).toEqual(values.toSorted((a, b) => a - b));
    expect(new Set(values).size).toBeGreaterThan(2 * 205);
  });

  it("leaves its target alone in a render until it is moved, even to zero", async () => {
    const pots = { 1: [{ to: "out.level" }], 2: [{ to: "osc.frequency" }] };
    const preset = { modules: { out: { type: "Output" }, osc: { type: "SineOsc" } }, pages: [{ name: "One", pots }] };
    const { send, run, events, instrument } = await bench({ preset });
    run(0.1);
    expect(events).toEqual([]);
    send({ do: "pot", index: 1, value: 0 });
    run(0.1);
    expect(events).toEqual([["pot", 1, 0, false]]);
    expect([...instrument.patch.modules.values()].map(({ params }) => params)).toEqual([{ level: 0 }, {}]);
  });

  it("reaches HardwareIn without a step", async () => {
    const { send, run } = await bench({ taps: ["hw.pot_8"] });
    run(0.01);
    send({ do: "pot", index: 8, value: 1 });
    const [pot] = run(0.05);
    expect([pot[0] < 0.01, pot.at(-1)]).toEqual([true, 1]);
    expect(steepest(pot)).toBeLessThan(1 / 400);
  });
});

describe("the encoder and buttons", () => {
  it.each([1, 2, 4])(
    "never step back or twice when contacts bounce, at %d transitions a detent",
    async (transitions) => {
      const { send, run, events } = await bench({ board: { encoder: { transitions, reversed: transitions === 2 } } });
      send({ do: "flaws", bounce_ms: 3 });
      send({ do: "turn", steps: 9, ms: 400 });
      run(0.5);
      expect(events.splice(0)).toEqual(new Array(9).fill(["turn", 1]));
      send({ do: "turn", steps: -3, ms: 100 });
      send({ do: "press", button: "back" });
      run(0.3);
      expect(events).toEqual([...new Array(3).fill(["turn", -1]), ["button", "back", true], ["button", "back", false]]);
    },
  );

  it("keep their order when given all at once", async () => {
    const { send, run, events } = await bench();
    for (const command of [{ do: "turn", steps: 2 }, { do: "turn", steps: -2 }, { do: "press" }, { do: "press" }])
      send(command);
    run(0.2);
    expect(events.map((event) => event.at(-1))).toEqual([2, -2, true, false, true, false]);
  });

  it("step through the presets on a board with no screen, past one that is broken", async () => {
    const home = scratchFolder();
    fs.mkdirSync(path.join(home, "presets"));
    const files = { "00a": '{"modules":{}}', "00b": "{", "00c": '{"modules":{}}' };
    for (const [name, text] of Object.entries(files))
      fs.writeFileSync(path.join(home, "presets", `${name}.json`), text);
    const { send, run, instrument, notices } = await bench({
      home,
      board: { extends: "terminal-tedium", simulated: true },
    });
    const after = (button: string) => {
      send({ do: "press", button });
      run(0.1);
      return instrument.patch.name;
    };
    expect(["next", "next", "previous"].map(after)).toEqual(["00a", "00c", "00a"]);
    expect(notices).toContainEqual(expect.stringContaining("00b.json:1"));
  });
});

describe("the screen", () => {
  const picture = (n: number) => Uint8Array.from({ length: FRAME_BYTES }, (_, i) => i * 7 + n);

  it("shows the last frame, at the contrast asked for, until it is turned off", async () => {
    const { box, sim, run } = await bench();
    box.show(picture(1));
    box.show(picture(2));
    box.setScreen({ contrast: 0.5 });
    run(0.1);
    expect({ ...sim.screen, pixels: [...sim.screen.pixels] }).toMatchObject({
      on: true,
      contrast: 128,
      pixels: [...picture(2)],
    });
    box.setScreen({ on: false });
    run(0.01);
    expect(sim.screen.on).toBe(false);
  });

  it("can be drawn on and unplugged without the sound noticing, and returns by itself", async () => {
    const play = async (troubled: boolean) => {
      const stage = await bench({ taps: ["hw.cv_1", "hw.gate_1"] });
      stage.send({ do: "cv", index: 1, volts: 0, lfo_volts: 3, lfo_hz: 7 });
      stage.send({ do: "gate", index: 1, bpm: 1200 });
      const takes = Array.from({ length: 30 }, (_, n) => {
        if (troubled && n < 10) stage.box.show(picture(n));
        if (troubled) stage.send({ do: "plug", chip: "screen", plugged: n < 3 || n > 20 });
        return stage.run(0.1);
      });
      return { ...stage, channels: [0, 1].map((c) => Float32Array.from(takes.flatMap((take) => [...take[c]]))) };
    };
    const [calm, troubled] = [await play(false), await play(true)];
    expect(rises(troubled.channels[1])).toHaveLength(60);
    expect(gap(troubled.channels[0], calm.channels[0])).toBe(0);
    expect([troubled.sim.screen.on, ...troubled.sim.screen.pixels]).toEqual([true, ...picture(9)]);
    expect(troubled.notices).toEqual([expect.stringMatching(/SSD1306.*0x3C/), expect.stringMatching(/is answering/)]);
  });
});
