import { expect, it } from "vitest";
import { bandLevels, shareAt } from "../../../src/ui/panel/client/faceplate/spectrum.js";
import { DriftBuffer } from "../../../src/ui/panel/client/listen/drift-buffer.js";
import { FULL_SCALE } from "../../../src/ui/panel/protocol.js";
import { cents, peak, steepest, strongest } from "../../support/measure.js";

/** A low rate, so that minutes are quick. */
const RATE = 8000;
const HZ = 97;
const QUANTUM = 128;
/** The most that the tone itself moves in a sample, with room for a fade on top. */
const SMOOTH = 0.5 * ((2 * Math.PI * HZ) / RATE) * 1.15;

/** Streams a tone from a clock that is off by `drift`. `link` says whether packets pass, wait or are lost. */
function listen(seconds: number, drift: number, link = (_seconds: number) => "open") {
  const buffer = new DriftBuffer(RATE);
  const heard = new Float32Array(QUANTUM * Math.floor((seconds * RATE) / QUANTUM));
  let sent = 0;
  for (let at = 0; at < heard.length; at += QUANTUM) {
    const due = Math.floor(at * (1 + drift));
    const state = link(at / RATE);
    // Packets come unevenly: two quanta in five get none.
    if (state === "open" && (at / QUANTUM) % 5 > 1) {
      const tone = (_: unknown, i: number) =>
        0.5 * FULL_SCALE * Math.sin((2 * Math.PI * HZ * (sent + (i >> 1))) / RATE);
      buffer.write(Int16Array.from({ length: 2 * (due - sent) }, tone));
      sent = due;
    } else if (state === "lost") {
      buffer.interrupt();
      sent = due;
    }
    buffer.read(heard.subarray(at, at + QUANTUM), new Float32Array(QUANTUM));
  }
  return heard;
}

function quietest(samples: Float32Array, fromSeconds: number) {
  let least = 1;
  for (let at = fromSeconds * RATE; at + 100 < samples.length; at += 100)
    least = Math.min(least, peak(samples.subarray(at, at + 100)));
  return least;
}

it.each([0.001, -0.001])("plays without a break from a clock that is off by %f", (drift) => {
  // Uncorrected, this much drift would use up what is in hand twice over.
  const heard = listen(200, drift);
  expect(quietest(heard, 1)).toBeGreaterThan(0.49);
  expect(steepest(heard)).toBeLessThan(SMOOTH);
  const { hz } = strongest(heard.subarray(-8 * RATE), { rate: RATE });
  expect(Math.abs(cents(hz, HZ * (1 + drift)))).toBeLessThan(0.3);
});

it.each([
  ["stalled", 0.9],
  ["lost", 0.5],
  ["lost", 0.02],
])("fades out and comes back, without a click, when the link is %s for %f s", (state, seconds) => {
  const heard = listen(6, 0, (time) => (time > 2 && time < 2 + seconds ? state : "open"));
  expect(steepest(heard)).toBeLessThan(SMOOTH);
  expect(quietest(heard, 1)).toBeLessThan(0.4);
  expect(quietest(heard, 4)).toBeGreaterThan(0.49);
});

it("keeps more in hand on a link that stalls again and again", () => {
  const heard = listen(12, 0, (time) => (time % 1 > 0.8 ? "stalled" : "open"));
  expect(quietest(heard, 7)).toBeGreaterThan(0.49);
});

it("shows a sine in the spectrum at its frequency and level", () => {
  const sine = Float32Array.from({ length: 4096 }, (_, i) => 0.1 * Math.sin((2 * Math.PI * 3000 * i) / 48000));
  const levels = bandLevels(sine, 48000, 100);
  const band = Math.floor(100 * shareAt(3000));
  expect(levels[band]).toBeCloseTo(-20, 0);
  expect(Math.max(...levels.filter((_, other) => Math.abs(other - band) > 2))).toBeLessThan(-80);
});
