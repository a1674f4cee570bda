// The other side of the hardware: what a person with a patch cable, a meter and a pair of ears would do.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { read } from "./checks.mjs";

const RATE = 48000;
export const HEADER = "/sys/kernel/config/gpio-sim/pinctrl-bcm2711";
const PARAMETERS = "/sys/module/test_buses/parameters";

const line = (pin) =>
  `/sys/devices/platform/${read(`${HEADER}/dev_name`)}/${read(`${HEADER}/bank/chip_name`)}/sim_gpio${pin}`;
export const drive = (pin, high) => fs.writeFileSync(`${line(pin)}/pull`, high ? "pull-up" : "pull-down");
export const isHigh = (pin) => read(`${line(pin)}/value`) === "1";
export const setBuses = (name, value) => fs.writeFileSync(`${PARAMETERS}/${name}`, String(value));

/** Pulls a pin low for as short a time as it can, and returns at most how long that was, in milliseconds. */
export function blip(pin) {
  const file = fs.openSync(`${line(pin)}/pull`, "w");
  const startMs = performance.now();
  for (const pull of ["pull-down", "pull-up"]) fs.writeSync(file, pull, 0);
  const lengthMs = performance.now() - startMs;
  fs.closeSync(file);
  return lengthMs;
}

export async function press(pin, ms = 100) {
  for (const high of [false, true]) {
    drive(pin, high);
    await sleep(ms);
  }
}

/** What has been written to an I2C address since `setBuses("recorded", 0)`, one item a transaction. */
export function writtenTo(address) {
  const length = Number(read(`${PARAMETERS}/recorded`));
  const records = fs.readFileSync("/sys/kernel/debug/test-buses-i2c");
  const found = [];
  for (let at = 0, end; at < length; at = end) {
    end = at + 3 + records.readUInt16LE(at + 1);
    if (records[at] === address) found.push(records.subarray(at + 3, end));
  }
  return found;
}

/** Records the left channel at the far end of the loopback card, and calls `meanwhile` once that has begun. */
export async function listen(seconds, meanwhile = () => {}) {
  const format = [
    "-q",
    "-t",
    "raw",
    "-f",
    "FLOAT_LE",
    "-c",
    "2",
    "-r",
    RATE,
    "--buffer-size",
    RATE,
    "--period-size",
    4096,
  ];
  const arecord = spawn("arecord", ["-D", "plughw:CARD=sndrpihifiberry,DEV=1", "-d", seconds, ...format].map(String));
  const chunks = [];
  let complaints = "";
  arecord.stdout.on("data", (chunk) => chunks.push(chunk)).once("data", meanwhile);
  arecord.stderr.on("data", (chunk) => (complaints += chunk));
  assert.equal((await once(arecord, "close"))[0], 0, complaints);
  const bytes = Buffer.concat(chunks);
  const samples = Float32Array.from({ length: bytes.length / 8 }, (_, i) => bytes.readFloatLE(8 * i));
  return { samples, peak: samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0) };
}

/** Plays the probe's one note with `trigger`, out of silence. Its pitch is taken from 20 whole cycles. */
export async function hearNote(trigger) {
  const { samples, peak } = await listen(2, trigger);
  const start = samples.findIndex((sample) => Math.abs(sample) > 1e-3);
  assert.ok(start > 1000 && peak > 0.1, `The peak is ${peak}, and the sound starts at sample ${start}.`);
  const rises = [];
  for (let i = start + 500; i < samples.length && rises.length <= 20; i++) {
    if (samples[i - 1] < 0 && samples[i] >= 0) rises.push(i - samples[i] / (samples[i] - samples[i - 1]));
  }
  return { peak, hz: (20 * RATE) / (rises[20] - rises[0]) };
}

export const decibels = (level) => `${(20 * Math.log10(level)).toFixed(1)} dB`;
