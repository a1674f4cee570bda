// Needs liblo-tools.
import { execFileSync, spawn } from "node:child_process";
import dgram from "node:dgram";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { WavReader } from "../../src/engine/wav/reader.js";
import { strongest } from "../support/measure.js";
import { scratchFolder } from "../support/rack.js";
import { eventually, running } from "../support/running.js";

const tone = (frequency: number) => ({
  modules: { osc: { type: "SineOsc", params: { frequency } }, out: { type: "Output" } },
  cables: [{ from: "osc.out", to: "out.in_l", attenuation: 0.3 }],
});

async function freePort() {
  const socket = dgram.createSocket("udp4").bind(0, "127.0.0.1");
  await once(socket, "listening");
  const { port } = socket.address();
  await once(socket.close(), "close");
  return port;
}

it("a real OSC client changes the sound, loads a preset and reads a value", async () => {
  const home = scratchFolder();
  const replyPort = await freePort();
  fs.mkdirSync(path.join(home, "presets"));
  for (const hz of [220, 330]) fs.writeFileSync(path.join(home, "presets", `hz${hz}.json`), JSON.stringify(tone(hz)));
  fs.writeFileSync(path.join(home, "settings.json"), JSON.stringify({ osc: { port: 0, reply_port: replyPort } }));
  const dump = spawn("oscdump", ["-L", String(replyPort)]);
  onTestFinished(() => void dump.kill());
  let answers = "";
  dump.stdout.on("data", (chunk) => (answers += chunk));

  const golem = await running(["hz220"], { home });
  const { port } = (await golem.status()).osc;
  const oscsend = (...args: string[]) => execFileSync("oscsend", ["127.0.0.1", String(port), ...args]);
  async function heardHz() {
    const { file } = await golem.send({ do: "record", on: true });
    await eventually(async () => expect((await golem.status()).recording.seconds).toBeGreaterThan(0.4));
    await golem.send({ do: "record", on: false });
    const reader = new WavReader(file);
    const samples = new Float32Array(reader.frames);
    reader.read(samples);
    return Math.round(strongest(samples.subarray(-8192)).hz);
  }

  expect(await heardHz()).toBe(220);
  oscsend("/param/osc/frequency", "f", "880");
  expect(await heardHz()).toBe(880);
  oscsend("/preset", "s", "hz330");
  expect(await heardHz()).toBe(330);
  await eventually(() => {
    oscsend("/param/osc/frequency");
    expect(answers).toContain("/param/osc/frequency f 330");
  });
});
