import { type ReactNode, useEffect, useState } from "react";
import type { PortSpec } from "../../../../rack/module-spec.js";
import { formatValue } from "../../../../rack/values.js";
import { PLOT, Plot } from "../controls/plot.js";
import { follow } from "../link/control.js";
import { useRack } from "../link/store.js";

const SPANS = [
  [0.002, "2 ms"],
  [0.02, "20 ms"],
  [0.2, "0.2 s"],
  [2, "2 s"],
  [8, "8 s"],
] as const;
const MARGIN = 0.1;

/** The signal at the port called `name`, scaled to fill the screen. */
export function Scope({ name, port }: { name: string; port: PortSpec }): ReactNode {
  const [seconds, setSeconds] = useState<number>(port.type === "audio" ? 0.02 : 2);
  const trace = useRack((state) => state.trace) ?? [];
  const { direction } = port;
  useEffect(
    () => follow({ scope: { port: name, direction, seconds, columns: PLOT.width } }),
    [name, direction, seconds],
  );
  useEffect(() => () => follow({ scope: undefined }), []);
  const low = Math.min(...trace.map(([lowest]) => lowest));
  const high = Math.max(...trace.map(([, highest]) => highest));
  const level = (x: number): number => (high === low ? 0.5 : MARGIN + ((1 - 2 * MARGIN) * (x - low)) / (high - low));
  const label = (x: number): string => (trace.length > 0 ? formatValue(port, x) : "");
  return (
    <div className={`scope ${port.type}`}>
      <Plot
        label="Scope"
        columns={trace.map(([lowest, highest]) => [level(lowest), level(highest)])}
        across={PLOT.width}
        top={`max ${label(high)}`}
        bottom={`min ${label(low)}`}
      />
      <span className="switch">
        {SPANS.map(([span, text]) => (
          <button type="button" key={span} aria-pressed={span === seconds} onClick={() => setSeconds(span)}>
            {text}
          </button>
        ))}
      </span>
      {port.type === "spectrum" && <p className="hint">Of a spectrum, this shows the level of the fundamental.</p>}
    </div>
  );
}
