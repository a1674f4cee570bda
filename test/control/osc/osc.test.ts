import dgram from "node:dgram";
import { once } from "node:events";
import fc from "fast-check";
import { fromBuffer, toBuffer } from "osc-min";
import { describe, expect, it, onTestFinished } from "vitest";
import { OscReceiver } from "../../../src/control/osc/receiver.js";
import { startOsc } from "../../../src/control/osc/start.js";
import { pull, scratchFolder, start } from "../../support/rack.js";
import { eventually } from "../../support/running.js";

const RACK = {
  name: "Test",
  modules: { mood: { type: "Mood" }, pad: { type: "XY" } },
  routings: [{ from: "pad.x", to: "mood.vitality", depth: 0.5 }],
};
const packet = (content: object) => new Uint8Array(toBuffer(content).buffer);
const bundle = (...elements: object[]) => packet({ timetag: [0, 1], elements });

async function surface() {
  const renderer = await start(RACK, { folder: scratchFolder(), taps: ["mood.vitality"] });
  const clock = { ms: 0 };
  const receiver = new OscReceiver(renderer.instrument, () => clock.ms);
  const raw = (bytes: Uint8Array) => {
    const answers = [];
    receiver.receive(bytes, (answer) => answers.push(fromBuffer(answer)));
    return answers.flatMap(({ address, args }) => [address, ...args.map(({ value }) => value)]);
  };
  const send = (address: string, ...args: unknown[]) => raw(packet({ address, args }));
  const mood = () => renderer.instrument.patch.modules.get("mood").params;
  return { renderer, instrument: renderer.instrument, clock, counts: receiver.counts, raw, send, mood };
}

describe("OSC", () => {
  it("sets and reads parameters by value, by name and by position", async () => {
    const { renderer, raw, send, mood } = await surface();
    raw(bundle({ address: "/param/mood/arousal", args: [0.9] }, { address: "/param/Mood/Emotion", args: ["fear"] }));
    send("/param/mood/smoothing", 0.01);
    expect(mood()).toEqual({ arousal: 0.9, emotion: 2, smoothing: 0.01 });
    send("/knob/mood/smoothing", 1);
    expect(send("/param/mood/smoothing")).toEqual(["/param/mood/smoothing", 600]);
    pull(renderer, 0.05);
    expect([send("/param/mood/vitality")[1], send("/value/mood/vitality")[1]]).toEqual([0.5, 0.75]);
  });

  it("loads presets by name, and never by path", async () => {
    const { instrument, send } = await surface();
    const { file } = instrument.execute({ do: "save", name: "bang" });
    instrument.execute({ do: "new" });
    expect(send("/preset", file)).toEqual(["/error", expect.stringContaining("There is no preset")]);
    send("/preset", { type: "string", value: "bang" });
    expect(send("/preset")).toEqual(["/preset", "bang"]);
  });

  it("answers a mistake with its cause, changes nothing, and warns once", async () => {
    const { instrument, counts, send, mood } = await surface();
    expect(send("/param/mood/arusal", 1)[1]).toMatch(/Did you mean "arousal"/);
    for (const value of [2, Number.NaN, new Uint8Array(4)])
      expect(send("/param/mood/arousal", value)[0]).toBe("/error");
    expect(send("/constructor")[1]).toMatch(/There is no address/);
    expect(send("/error", "an echo")).toEqual([]);
    expect([mood(), counts.refused, instrument.status().notices.length]).toEqual([{}, 5, 1]);
  });

  it("drops and counts malformed packets, and a bundle with one in it", async () => {
    const { clock, counts, raw, mood } = await surface();
    const good = { address: "/param/mood/arousal", args: [1] };
    const spoilt = bundle(good, good);
    spoilt[spoilt.lastIndexOf(0x2c)] = 0x21;
    for (const bytes of [new Uint8Array(), Buffer.from("hello"), packet(good).subarray(0, -2), spoilt]) raw(bytes);
    expect([counts.malformed, mood()]).toEqual([4, {}]);
    const damage = fc.property(fc.nat(80), fc.uint8Array({ maxLength: 4 }), (at, bytes) => {
      const damaged = bundle(good, good);
      damaged.set(bytes.subarray(0, Math.max(0, damaged.length - at)), Math.min(at, damaged.length));
      clock.ms += 10;
      raw(damaged);
    });
    fc.assert(damage, { seed: 1, numRuns: 500 });
    expect(counts.malformed).toBeGreaterThan(100);
  });

  it("drops and counts a flood, and is back as soon as it ends", async () => {
    const { clock, counts, send, mood } = await surface();
    for (let i = 0; i < 3000; i++) send("/param/mood/arousal", 0.25);
    expect([counts.received, counts.dropped]).toEqual([1000, 2000]);
    clock.ms += 5;
    send("/param/mood/arousal", 1);
    expect(mood().arousal).toBe(1);
  });

  it("is off until the settings give a port, then listens on loopback, and tells of a port that is taken", async () => {
    const { instrument } = await surface();
    onTestFinished(await startOsc(instrument));
    expect(instrument.status().osc).toBe(null);
    instrument.execute({ do: "settings", changes: { osc: { port: 0 } } });
    await eventually(() => expect(instrument.status().osc.host).toBe("127.0.0.1"));

    const client = dgram.createSocket("udp4").bind(0, "127.0.0.1");
    onTestFinished(() => void client.close());
    client.send(packet({ address: "/preset" }), instrument.status().osc.port, "127.0.0.1");
    expect(fromBuffer((await once(client, "message"))[0]).args[0].value).toBe("Test");

    instrument.execute({ do: "settings", changes: { osc: { port: client.address().port } } });
    await eventually(() => expect(instrument.status().notices[0].message).toMatch(/Another program has that port/));
    expect(instrument.status().osc).toBe(null);
  });
});
