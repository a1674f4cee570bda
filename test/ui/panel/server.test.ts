import { once } from "node:events";
import { expect, it } from "vitest";
import { FULL_SCALE } from "../../../src/ui/panel/protocol.js";
import { gap } from "../../support/measure.js";
import { patchOf, pull } from "../../support/rack.js";
import { eventually } from "../../support/running.js";
import { command, serving, TONE } from "./serving.js";

it("loads an upload as Windows saves it, and gives the same rack back", async () => {
  const { upload, request, instrument } = await serving({ modules: {} });
  const text = `\ufeff// mine\r\n${JSON.stringify({ ...TONE, name: undefined })}`;
  expect((await upload("B%C3%A4r.json", Buffer.from(text, "utf16le"))).status).toBe(200);
  expect(instrument.patch).toEqual(patchOf({ ...TONE, name: "Bär" }));
  expect(patchOf(JSON.parse((await request("/preset")).text))).toMatchObject({
    name: "Bär",
    cables: instrument.patch.cables,
  });
});

it("names the line of an upload's fault, or the limit that it is over, and plays on", async () => {
  const { upload, instrument } = await serving();
  const before = instrument.patch;
  expect(await upload("bad.json", '{"modules": {\n"osc":\n{"type": "SinOsc"}}}')).toMatchObject({
    status: 400,
    text: expect.stringMatching(/^bad\.json:3: .*Did you mean "SineOsc"/),
  });
  expect((await upload("big.json", " ".repeat(5_000_000))).text).toContain("size limit of 4 MB");
  expect(instrument.patch).toBe(before);
});

it("lets go of the notes and gates that a vanished page was holding", async () => {
  const modules = { keys: { type: "MidiIn" }, out: { type: "Output" } };
  const { open, renderer, instrument } = await serving({ modules, cables: [{ from: "keys.gate", to: "out.level" }] });
  const held = async () => {
    await pull(renderer, 0.05);
    return [instrument.engine.valueAt({ module: "keys", port: "gate" }, "output"), renderer.box.readings().gate_in[1]];
  };
  const socket = await open("/control");
  for (const note of [60, 64]) await command(socket, { do: "midi", bytes: [0x92, note, 100] });
  await command(socket, { do: "gate", index: 2, high: true });
  expect(await held()).toEqual([1, true]);
  socket.terminate();
  await eventually(async () => expect(await held()).toEqual([0, false]));
});

it("streams every sample of the output, in order", async () => {
  const { open, renderer } = await serving();
  const received: number[] = [];
  (await open("/sound")).on("message", (data: Buffer) => {
    for (let at = 0; at < data.length; at += 4) received.push(data.readInt16LE(at) / FULL_SCALE);
  });
  const played: number[] = [];
  for (let part = 0; part < 3; part++) {
    played.push(...(await pull(renderer, 0.1))[0]);
    await eventually(() => expect(received.length).toBe(played.length));
  }
  expect(Math.max(...played)).toBeGreaterThan(0.3);
  expect(gap(Float32Array.from(received), Float32Array.from(played))).toBeLessThan(1 / FULL_SCALE);
});

it("shows the bytes that the screen's chip was sent, and what each pot does", async () => {
  const pages = [{ pots: { 1: [{ name: "Pitch", to: "osc.frequency", min: 400, max: 4000 }] } }];
  const { open, renderer, instrument } = await serving({ ...TONE, pages });
  instrument.execute({ do: "pot", index: 1, value: 0.5 });
  await pull(renderer, 0.2);
  instrument.execute({ do: "set", to: "osc.frequency", value: 440 });
  const frame = Uint8Array.from({ length: 1024 }, (_, i) => (i * 37) % 251);
  renderer.box.show(frame);
  await pull(renderer, 0.2);
  const face = JSON.parse(String((await once(await open("/faceplate"), "message"))[0]));
  expect(face.screen).toMatchObject({ on: true, pixels: Buffer.from(frame).toString("base64") });
  expect(face.pots[0]).toMatchObject({ position: 0.5, view: { name: "Pitch", value: "440 Hz", turn: "left" } });
});
