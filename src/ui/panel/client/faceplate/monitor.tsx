// The scope and the spectrum of the output, and its level.

import { type ReactNode, useRef } from "react";
import { levelControl } from "../../../common/controls.js";
import { FULL_SCALE, WAVE_FRAMES } from "../../protocol.js";
import { clamp } from "../controls/hooks.js";
import { Knob } from "../controls/knob.js";
import { Plot } from "../controls/plot.js";
import { sendLatest } from "../link/control.js";
import { useRack } from "../link/store.js";
import { useFace } from "./face.js";
import { bandLevels, shareAt } from "./spectrum.js";

const COLUMNS = 256;
const FRAMES_A_COLUMN = 4;
const SCOPE_FRAMES = COLUMNS * FRAMES_A_COLUMN;
const RANGES = [0.05, 0.1, 0.25, 0.5, 1];
/** What is left of the peak at each picture, so that the range narrows only after some seconds of less. */
const PEAK_FALL = 0.98;
const FLOOR_DECIBELS = 96;
const BANDS = 160;
const MARKS = [
  [shareAt(100), "100 Hz"],
  [shareAt(1000), "1 kHz"],
  [shareAt(10_000), "10k"],
] as const;

/** The steepest rise through zero that leaves room for a picture, at which a steady wave stands still. */
function triggerPoint(samples: Float32Array): number {
  let best = { at: 0, slope: 0 };
  for (let at = 1; at < samples.length - SCOPE_FRAMES; at++) {
    const [before, after] = [samples[at - 1] as number, samples[at] as number];
    if (before < 0 && after >= 0 && after - before > best.slope) best = { at, slope: after - before };
  }
  return best.at;
}

function Screens(): ReactNode {
  const wave = useFace((state) => state.wave);
  const sampleRate = useRack(({ status }) => status?.sample_rate ?? 48_000);
  const peak = useRef(0);
  const mono = new Float32Array(WAVE_FRAMES).map(
    (_, i) => ((wave?.[2 * i] ?? 0) + (wave?.[2 * i + 1] ?? 0)) / (2 * FULL_SCALE),
  );
  peak.current = mono.reduce((most, x) => Math.max(most, Math.abs(x)), PEAK_FALL * peak.current);
  const range = RANGES.find((limit) => limit >= peak.current) ?? 1;
  const start = triggerPoint(mono);
  const columns = Array.from({ length: COLUMNS }, (_, column) => {
    const part = mono.subarray(start + column * FRAMES_A_COLUMN, start + (column + 1) * FRAMES_A_COLUMN);
    return [0.5 + Math.min(...part) / (2 * range), 0.5 + Math.max(...part) / (2 * range)] as const;
  });
  const bands = bandLevels(mono, sampleRate, BANDS).map((level) => [0, clamp(1 + level / FLOOR_DECIBELS)] as const);
  return (
    <>
      <Plot
        label="Scope"
        columns={columns}
        top={`±${range}`}
        bottom={`${Math.round((1000 * SCOPE_FRAMES) / sampleRate)} ms`}
      />
      <Plot label="Spectrum" columns={bands} marks={MARKS} />
    </>
  );
}

export function Monitor(): ReactNode {
  const { spec, value, command } = levelControl(useRack(({ patch }) => patch.masterLevel));
  return (
    <>
      <Screens />
      <div className="pot">
        <Knob
          spec={spec}
          label="Master level"
          value={value}
          set={(level) => sendLatest("level", { ...command(level), gesture: true })}
        >
          {(shown) => <b>Level {Math.round(100 * shown)}%</b>}
        </Knob>
      </div>
    </>
  );
}
