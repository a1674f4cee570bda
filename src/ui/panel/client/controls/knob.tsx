import { type KeyboardEvent, type ReactNode, useRef } from "react";
import { positionOf, type ValueSpec, valueAt } from "../../../../rack/module-spec.js";
import { type Stride, stepValue } from "../../../../rack/steps.js";
import { formatValue } from "../../../../rack/values.js";
import { clamp, useAhead, useDrag, useEvent } from "./hooks.js";

const SWEEP_DEGREES = 280;
const TRAVEL_PIXELS = 200;
const FINE = 0.1;
const RING = 45;

const KEY_STEPS: Record<string, readonly [steps: number, stride?: Stride]> = {
  ArrowUp: [1],
  ArrowRight: [1],
  ArrowDown: [-1],
  ArrowLeft: [-1],
  PageUp: [1, "coarse"],
  PageDown: [-1, "coarse"],
};

const degreesAt = (position: number): number => (position - 0.5) * SWEEP_DEGREES;

function arc(from: number, to: number): string {
  const point = (position: number): string => {
    const angle = (degreesAt(position) * Math.PI) / 180;
    return `${(RING * Math.sin(angle)).toFixed(1)} ${(-RING * Math.cos(angle)).toFixed(1)}`;
  };
  const large = Number(Math.abs(to - from) * SWEEP_DEGREES > 180);
  return `M${point(Math.min(from, to))}A${RING} ${RING} 0 ${large} 1 ${point(Math.max(from, to))}`;
}

/** A dragged pitch lands on semitones unless it is moved finely, and anything else on four figures. */
function draggedValue(spec: ValueSpec, position: number, fine: boolean): number {
  const value = valueAt(spec, position);
  const isPitch = (spec.unit === "note" || spec.unit === "st") && spec.max - spec.min >= 12;
  const rounded = spec.stepped || (isPitch && !fine) ? Math.round(value) : Number(value.toPrecision(4));
  return clamp(rounded, spec.min, spec.max);
}

export interface KnobProps {
  readonly spec: ValueSpec;
  readonly value: number;
  /** A second value, shown as a dot on the ring: where modulation has taken it, or what a pot must pick up. */
  readonly mark?: number | undefined;
  readonly label?: string | undefined;
  /** Without this it only shows. */
  readonly set?: ((value: number) => Promise<unknown>) | undefined;
  /** Draws what goes beside it, given the value under the hand. */
  readonly children?: (value: number) => ReactNode;
}

export function Knob({ spec, value: actual, mark, label = spec.name, set, children }: KnobProps): ReactNode {
  const [value, show] = useAhead(actual);
  const element = useRef<HTMLDivElement>(null);
  const change = (next: number): void => set && show(next, set(next));

  const drag = useDrag(() => {
    if (!set) return undefined;
    let position = positionOf(spec, value);
    let latest = value;
    return {
      move(pixels, { shiftKey }) {
        position = clamp(position + (pixels * (shiftKey ? FINE : 1)) / TRAVEL_PIXELS);
        const next = draggedValue(spec, position, shiftKey);
        if (pixels === 0 || next === latest) return;
        latest = next;
        change(next);
      },
    };
  });
  const onKeyDown = (event: KeyboardEvent): void => {
    const [steps, stride = event.shiftKey ? "fine" : "normal"] = KEY_STEPS[event.key] ?? [];
    const end = event.key === "Home" ? spec.min : event.key === "End" ? spec.max : undefined;
    const next = steps ? stepValue(spec, value, steps, stride) : end;
    if (next === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    change(next);
  };
  // Only once it has been clicked, so that scrolling past a knob never changes the sound.
  const onWheel = (event: WheelEvent): void => {
    if (document.activeElement !== element.current) return;
    event.preventDefault();
    event.stopPropagation();
    change(stepValue(spec, value, -Math.sign(event.deltaY || event.deltaX), event.shiftKey ? "fine" : "normal"));
  };
  useEvent("wheel", onWheel, element);

  const position = positionOf(spec, value);
  return (
    <>
      <div
        ref={element}
        className="knob nodrag nopan"
        role="slider"
        tabIndex={0}
        aria-label={label}
        aria-readonly={!set}
        aria-valuemin={spec.min}
        aria-valuemax={spec.max}
        aria-valuenow={value}
        aria-valuetext={formatValue(spec, value)}
        title={spec.description}
        onKeyDown={onKeyDown}
        onDoubleClick={(event) => {
          event.stopPropagation();
          change(spec.default);
        }}
        {...drag}
      >
        <svg viewBox="-52 -52 104 104" aria-hidden="true">
          <path className="track" d={arc(0, 1)} />
          <path className="travel" d={arc(positionOf(spec, 0), position)} />
          <circle className="skirt" r="35" />
          <circle className="cap" r="26" />
          <path className="pointer" d="M0 -12V-32" transform={`rotate(${degreesAt(position)})`} />
          {mark !== undefined && (
            <circle className="mark" cy={-RING} r="7" transform={`rotate(${degreesAt(positionOf(spec, mark))})`} />
          )}
        </svg>
      </div>
      {children?.(value)}
    </>
  );
}
