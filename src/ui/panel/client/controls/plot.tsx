import type { ReactNode } from "react";

/** Plots are drawn in these units, and stretched to fit. */
export const PLOT = { width: 300, height: 100 } as const;

interface Props {
  readonly label: string;
  /** From left to right, with 0 at the bottom and 1 at the top. */
  readonly columns: readonly (readonly [low: number, high: number])[];
  /** How many columns fill the width, if more than there are. */
  readonly across?: number;
  /** Vertical lines, at shares of the width. */
  readonly marks?: readonly (readonly [at: number, text: string])[];
  readonly top?: string;
  readonly bottom?: string;
}

/** The screen of a scope or a spectrum. */
export function Plot({ label, columns, across = columns.length, marks = [], top, bottom }: Props): ReactNode {
  const point = (index: number, level: number): string =>
    `${((PLOT.width * index) / (across - 1)).toFixed(1)},${(PLOT.height * (1 - level)).toFixed(1)}`;
  const outline = [
    ...columns.map(([, high], index) => point(index, high)),
    ...columns.map(([low], index) => point(index, low)).reverse(),
  ];
  const grid = marks.map(([at]) => `M${at * PLOT.width} 0V${PLOT.height}`).join("");
  return (
    <div className="plot" role="img" aria-label={label}>
      <svg viewBox={`0 0 ${PLOT.width} ${PLOT.height}`} preserveAspectRatio="none" aria-hidden="true">
        <path className="grid" d={`M0 ${PLOT.height / 2}H${PLOT.width}${grid}`} />
        <polygon points={outline.join(" ")} />
      </svg>
      <span className="top">{top}</span>
      <span className="bottom">{bottom}</span>
      {marks.map(([at, text]) => (
        <span key={text} className="top" style={{ left: `${100 * at}%` }}>
          {text}
        </span>
      ))}
    </div>
  );
}
