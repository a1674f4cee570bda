// The jacks, each with what is plugged into it on a simulated board.
import { type ReactNode, useEffect, useRef, useState } from "react";
import { useShallow } from "zustand/shallow";
import type { Board } from "../../../../../hw/boards/board.js";
import type { LfoShape } from "../../../../../hw/sim/world.js";
import type { ValueSpec } from "../../../../rack/module-spec.js";
import { numberSpec } from "../../../common/specs.js";
import type { Source } from "../../protocol.js";
import { Knob } from "../controls/knob.js";
import { send, sendLatest } from "../link/control.js";
import { useFace } from "./face.js";
import { countTo } from "./pots.js";
import { PushButton } from "./push-button.js";

const VOLTS = numberSpec("volts", "The voltage, or the LFO's middle", { min: -5, max: 5, unit: "V" });
const DEPTH = numberSpec("depth", "How far the LFO swings", { min: 0.05, max: 5, default: 1, unit: "V" });
const RATE = numberSpec("rate", "The LFO's frequency", { min: 0.01, max: 100, default: 1, unit: "Hz", taper: "log" });
const TEMPO = numberSpec("bpm", "Pulses a minute", { min: 20, max: 960, default: 120, taper: "log", stepped: true });
const SHAPES: readonly LfoShape[] = ["sine", "triangle", "saw", "square"];
/** Long enough to see a trigger. */
const FLASH_MS = 70;

interface TrimProps {
  readonly spec: ValueSpec;
  readonly of: string;
  readonly value: number;
  set(value: number): Promise<unknown>;
}

function Trim({ spec, of, value, set }: TrimProps): ReactNode {
  return (
    <div className="trim">
      <Knob spec={spec} label={`${of} ${spec.name}`} value={value} set={set}>
        {(shown) => (
          <small>
            {Number(shown.toFixed(shown < 10 ? 2 : 0))}
            <br />
            {spec === DEPTH ? "± V" : spec.unit || spec.name}
          </small>
        )}
      </Knob>
    </div>
  );
}

function CvJack({ side, index }: { side: "cv_in" | "cv_out"; index: number }): ReactNode {
  const volts = useFace(({ face }) => Math.round(100 * (face?.readings[side][index - 1] ?? 0)) / 100);
  return (
    <div className="socket">
      <span className="jack" data-number={index} />
      <output aria-label={`CV ${side === "cv_in" ? "in" : "out"} ${index}`}>{volts.toFixed(2)} V</output>
    </div>
  );
}

function GateJack({ side, index }: { side: "gate_in" | "gate_out"; index: number }): ReactNode {
  const high = useFace(({ face }) => face?.readings[side][index - 1]);
  const pulses = useFace(({ face }) => face?.readings[`${side}_pulses`][index - 1]);
  const seen = useRef(pulses);
  const [flashing, setFlashing] = useState(false);
  useEffect(() => {
    setFlashing(seen.current !== undefined && seen.current !== pulses);
    seen.current = pulses;
    const timer = setTimeout(() => setFlashing(false), FLASH_MS);
    return () => clearTimeout(timer);
  }, [pulses]);
  const label = `Gate ${side === "gate_in" ? "in" : "out"} ${index} light`;
  return (
    <div className="socket">
      <span className="jack" data-number={index} />
      <span className={high || flashing ? "led lit" : "led"} role="img" aria-label={label} />
    </div>
  );
}

function CvSource({ index }: { index: number }): ReactNode {
  const source = useFace(useShallow(({ face }) => face?.sources[index - 1]));
  if (!source) return null;
  const of = `CV ${index}`;
  const change = (changes: Partial<Source>): Promise<void> =>
    sendLatest(of, { do: "cv", index, ...source, ...changes });
  const choose = (shape: string): Promise<void> =>
    shape === "constant"
      ? change({ lfo_volts: 0 })
      : change({
          lfo_shape: shape as LfoShape,
          lfo_volts: source.lfo_volts || DEPTH.default,
          lfo_hz: source.lfo_hz || RATE.default,
        });
  return (
    <>
      <select
        aria-label={`${of} source`}
        value={source.lfo_volts ? source.lfo_shape : "constant"}
        onChange={({ target }) => choose(target.value)}
      >
        <option>constant</option>
        {SHAPES.map((shape) => (
          <option key={shape} value={shape}>
            {shape} LFO
          </option>
        ))}
      </select>
      <div className="trims">
        <Trim spec={VOLTS} of={of} value={source.volts} set={(volts) => change({ volts })} />
        {source.lfo_volts > 0 && (
          <>
            <Trim spec={DEPTH} of={of} value={source.lfo_volts} set={(lfo_volts) => change({ lfo_volts })} />
            <Trim spec={RATE} of={of} value={source.lfo_hz} set={(lfo_hz) => change({ lfo_hz })} />
          </>
        )}
      </div>
    </>
  );
}

function GateSource({ index }: { index: number }): ReactNode {
  const bpm = useFace(({ face }) => Math.round(face?.clocks[index - 1] ?? 0));
  const of = `Gate ${index}`;
  const run = (tempo: number): Promise<void> => sendLatest(of, { do: "gate", index, bpm: tempo });
  return (
    <>
      <select
        aria-label={`${of} source`}
        value={bpm ? "clock" : "button"}
        onChange={() => run(bpm ? 0 : TEMPO.default)}
      >
        <option>button</option>
        <option>clock</option>
      </select>
      <div className="trims">
        {bpm ? (
          <Trim spec={TEMPO} of={of} value={bpm} set={run} />
        ) : (
          <PushButton label={of} enabled hold={(high) => send({ do: "gate", index, high })} />
        )}
      </div>
    </>
  );
}

function Group({ name, count, strip }: { name: string; count: number; strip(index: number): ReactNode }): ReactNode {
  if (count === 0) return null;
  return (
    <fieldset className={name.toLowerCase().replace(" ", "-")}>
      <legend>{name}</legend>
      {countTo(count).map((index) => (
        <div key={index} className="strip">
          {strip(index)}
        </div>
      ))}
    </fieldset>
  );
}

export function Jacks({ board }: { board: Board }): ReactNode {
  const cvIn = (index: number): ReactNode => (
    <>
      <CvJack side="cv_in" index={index} />
      {board.simulated && <CvSource index={index} />}
    </>
  );
  const gateIn = (index: number): ReactNode => (
    <>
      <GateJack side="gate_in" index={index} />
      {board.simulated && <GateSource index={index} />}
    </>
  );
  return (
    <div className="jacks">
      <Group name="CV in" count={board.cv_in.length} strip={cvIn} />
      <Group name="Gate in" count={board.gate_in.length} strip={gateIn} />
      <Group name="CV out" count={board.cv_out.length} strip={(index) => <CvJack side="cv_out" index={index} />} />
      <Group
        name="Gate out"
        count={board.gate_out.length}
        strip={(index) => <GateJack side="gate_out" index={index} />}
      />
    </div>
  );
}
