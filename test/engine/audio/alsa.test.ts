import { describe, expect, test } from "vitest";
import { parseCards, pcmNames } from "../../../src/engine/audio/alsa/cards.js";
import { AlsaDevice } from "../../../src/engine/audio/alsa/device.js";
import { ERRORS } from "../../../src/engine/audio/alsa/library.js";
import { openAlsa } from "../../../src/engine/audio/alsa/open.js";
import { gap, peak, slice, steepest, strongest } from "../../support/measure.js";
import { RATE } from "../../support/rack.js";
import { FakeAlsa, FakeCard, FLOAT, heard, S16, S24, S24_3, S32 } from "./fake-alsa.js";
import { rig, TONE_AND_ECHO, TONE_HZ, TONE_LEVEL, TONE_SLOPE } from "./rig.js";

const open = (alsa, request = {}) => openAlsa({ sampleRate: RATE, ...request }, alsa, alsa.ids);

async function playing(traits = {}, request = {}, preset = TONE_AND_ECHO) {
  const card = new FakeCard(traits);
  const alsa = new FakeAlsa({ sndrpihifiberry: card });
  const connection = await open(alsa, request);
  const { around, play } = await rig(preset);
  const device = new AlsaDevice(alsa, connection.handover, around);
  return { card, alsa, connection, around, play: (seconds) => play(device, connection.handover, seconds) };
}

const NOISE_AND_ECHO = { ...TONE_AND_ECHO, modules: { ...TONE_AND_ECHO.modules, tone: { type: "NoiseSource" } } };

/** The frames by which the right channel, the input, has lately followed the left. */
function roundTrip(card) {
  const [left, right] = [0, 1].map((channel) => heard(card, S32, channel));
  const lags = Array.from({ length: 500 }, (_, lag) => lag);
  return lags.find((lag) => gap(right.subarray(-500), left.subarray(-500 - lag)) < 0.02);
}

describe("a card", () => {
  test.each(Object.entries({ S16, S24, S24_3, S32, FLOAT }))(
    "that offers only %s plays and records",
    async (_, format) => {
      const { card, around, play } = await playing({ formats: [format] });
      expect(play(0.2)).toBe(true);
      for (const channel of [0, 1]) {
        const { hz, amplitude } = strongest(slice(heard(card, format, channel), 0.05));
        expect(hz).toBeCloseTo(TONE_HZ, 0);
        expect(amplitude).toBeCloseTo(TONE_LEVEL, 2);
      }
      expect(around.signals.xruns).toBe(0);
    },
  );

  test("gets three periods of 32 frames, and is heard as late as it says", async () => {
    const { card, connection, play } = await playing();
    expect(connection.handover).toMatchObject({ periodFrames: 32, bufferFrames: 96, linked: true });
    play(0.01);
    // The first block is due when the first period has been played. The tone's first sample may be zero.
    const late = heard(card, S32).findIndex((sample) => sample !== 0) - 32 - connection.latencyFrames;
    expect([0, 1]).toContain(late);
  });

  test.each([
    ["has no input", { hasInput: false }, {}],
    ["cannot link its directions", { canLink: false }, {}],
    ["has periods that are not whole blocks", { leastPeriod: 48 }, {}],
    ["has long periods", { leastPeriod: 1000 }, {}],
    ["has eight channels", { channels: 8 }, {}],
    ["delays its input by more than the buffer", { captureLag: 130 }, {}],
    ["is asked for two long periods", {}, { periodFrames: 256, periods: 2 }],
  ])("that %s plays without a gap", async (_, traits, request) => {
    const { card, around, play } = await playing(traits, request);
    expect(play(0.4)).toBe(true);
    const left = heard(card, S32);
    expect(peak(left)).toBeCloseTo(TONE_LEVEL, 1);
    expect(steepest(left)).toBeLessThan(TONE_SLOPE);
    const right = slice(heard(card, S32, 1), 0.2);
    expect(peak(right)).toBeCloseTo(card.hasInput ? TONE_LEVEL : 0, 1);
    expect(steepest(right)).toBeLessThan(TONE_SLOPE);
    expect(around.signals.xruns).toBe(0);
  });

  test("keeps its input closed on request", async () => {
    const { alsa, connection } = await playing({}, { input: false });
    expect([alsa.pcms.size, connection.handover.capture]).toEqual([1, undefined]);
  });
});

describe.each([true, false])("with linking %s", (canLink) => {
  test.each([
    ["an xrun", (alsa) => alsa.pass(2000)],
    ["a suspend", (alsa) => alsa.strike("suspended")],
  ])("%s is counted once, and input keeps its distance from output", async (_, upset) => {
    const { card, alsa, around, play } = await playing({ canLink }, {}, NOISE_AND_ECHO);
    play(0.2);
    const before = roundTrip(card);
    upset(alsa);
    expect(play(0.2)).toBe(true);
    expect(around.signals.xruns).toBe(1);
    expect(roundTrip(card)).toBe(before);
    expect(before).toBeLessThanOrEqual(96 + 32 + card.captureLag);
  });
});

describe("a card is lost", () => {
  test("when it is unplugged", async () => {
    const { alsa, play } = await playing();
    play(0.01);
    alsa.strike("gone");
    expect(play(1)).toBe(false);
  });

  test("when its clock stops", async () => {
    const { card, play } = await playing();
    play(0.01);
    card.stalled = true;
    expect(play(1)).toBe(false);
  });

  test("when it does nothing but xrun", async () => {
    const { alsa, play } = await playing();
    alsa.wait = () => ERRORS.xrun;
    expect(play(1)).toBe(false);
  });

  test("when it keeps waking us for nothing, and meanwhile we sleep", async () => {
    const { alsa, around, play } = await playing();
    alsa.wait = () => 1;
    const start = around.clock.nowNs;
    expect(play(1)).toBe(false);
    expect(around.clock.nowNs - start).toBeGreaterThan(1e9);
  });
});

test("a device that never makes us wait is held to about real time", async () => {
  const { around, play } = await playing();
  const start = around.clock.nowNs;
  play(2);
  expect((around.clock.nowNs - start) / 1e9).toBeGreaterThan(1.5);
  expect((around.clock.nowNs - start) / 1e9).toBeLessThan(2);
});

describe("choosing a card", () => {
  const usbFirst = () => new FakeAlsa({ Device: new FakeCard(), vc4hdmi: new FakeCard(), Zero: new FakeCard() });

  test("a HAT is preferred to a USB device that took card 0", async () => {
    expect((await open(usbFirst())).device).toBe("hw:CARD=Zero");
  });

  test("goes by id, in any case", async () => {
    expect((await open(usbFirst(), { device: "device" })).device).toBe("hw:CARD=Device");
  });

  test("on a desktop tries the sound server first, and never HDMI by itself", () => {
    expect(pcmNames(undefined, ["HDMI", "PCH"])).toEqual(["default", "hw:CARD=PCH", "plughw:CARD=PCH"]);
  });

  test("passes a full PCM name on unchanged", () => {
    expect(pcmNames("hw:1,3", ["PCH"])).toEqual(["hw:1,3"]);
  });

  test("reads the kernel's list", () => {
    const text = ` 0 [Device         ]: USB-Audio - USB [x]: Audio\n                      At usb-1\n10 [sndrpihifiberry]: A - B\n`;
    expect(parseCards(text)).toEqual(["Device", "sndrpihifiberry"]);
  });

  test("converts for a card that lacks our rate, and leaves nothing else open", async () => {
    const alsa = new FakeAlsa({ Zero: new FakeCard({ rates: [44100] }) });
    const connection = await open(alsa);
    expect(connection.device).toBe("plughw:CARD=Zero");
    await connection.close();
    expect(alsa.pcms.size).toBe(0);
  });

  test.each([
    [{}, "DAC", /no sound device "DAC".*present are Zero/],
    [{ refusal: ERRORS.busy }, "Zero", /in use/],
    [{ refusal: ERRORS.denied }, "Zero", /usermod -aG audio/],
    [{ formats: [] }, "Zero", /cannot take 16, 24 or 32-bit samples/],
  ])("says why it cannot: %o, %s", async (traits, device, message) => {
    await expect(open(new FakeAlsa({ Zero: new FakeCard(traits) }), { device })).rejects.toThrow(message);
  });
});
