import { describe, expect, it } from "vitest";
import { MidiOutput } from "../../../src/engine/midi-output.js";
import { pull, start, type Take } from "../../support/rack.js";
import { signal } from "../../support/signals.js";

async function sent(params: object, take: Take) {
  const renderer = await start({ modules: { m: { type: "MidiOut", params } } }, take);
  pull(renderer, 0.5);
  return new MidiOutput(renderer.instrument.engine.sentMidi).takeAll().map(({ message, frame }) => [frame, ...message]);
}

describe("MidiOut", () => {
  it("gives a trigger its length and a gate its own, to the sample", async () => {
    const gate = signal(0.5, (_, i) => Number((i >= 5 && i < 37) || (i >= 10001 && i < 20003)));
    const feeds = { "m.gate": gate, "m.pitch": signal(0.5, (_, i) => (i < 10001 ? 60.4 : 66.6)) };
    expect(await sent({ channel: 3, velocity: 1 }, { feeds })).toEqual([
      [5, 0x92, 60, 127],
      [4805, 0x82, 60, 0],
      [10001, 0x92, 67, 127],
      [20003, 0x82, 67, 0],
    ]);
  });

  it("ends a note before it repeats it", async () => {
    const feeds = { "m.gate": signal(0.5, (_, i) => Number(i === 0 || i === 1000)) };
    expect((await sent({}, { feeds })).map(([frame, status]) => [frame, status])).toEqual([
      [0, 0x90],
      [1000, 0x80],
      [1000, 0x90],
      [5800, 0x80],
    ]);
  });

  it.each([
    ["removal", [{ do: "remove", id: "m" }]],
    ["a load", [{ do: "new" }]],
    [
      "a change of channel",
      [
        { do: "set", to: "m.channel", value: 2 },
        { do: "set", to: "m.gate", value: 0 },
      ],
    ],
  ])("leaves no note on after %s", async (_, commands) => {
    const messages = await sent({ gate: 1 }, { score: commands.map((command) => ({ at: 0.2, ...command })) });
    expect(messages.map(([, status, key]) => [status, key])).toEqual([
      [0x90, 60],
      [0x80, 60],
    ]);
  });
});
