// Which cables may be patched, and which deserve a warning.
import type { PortSpec, SignalType } from "./module-spec.js";
import { printable, quote } from "./names.js";
import { cableEdges, loopClosers } from "./order.js";
import { type Cable, type ConnectionFunction, type Patch, type PortRef, refText, sameRef } from "./patch.js";
import { findPort, type Modules, portSpec } from "./ports.js";
import { DataError, refuse, within } from "./problems.js";
import { SPECTRUM_ADVICE } from "./spectra.js";

export interface WrittenCable {
  from: string;
  to: string;
  attenuation?: number | undefined;
  function?: ConnectionFunction | undefined;
  feedback?: boolean | undefined;
}

export interface Compatibility {
  readonly verdict: "yes" | "warn" | "no";
  /** What to do instead, unless the verdict is "yes". */
  readonly advice?: string;
}

const YES: Compatibility = { verdict: "yes" };
const NEEDS_COMPARATOR: Compatibility = { verdict: "no", advice: "Put a Comparator between them." };
const NEEDS_SPECTRUM: Compatibility = { verdict: "no", advice: SPECTRUM_ADVICE.input };
const NEEDS_OSCILLATORS: Compatibility = { verdict: "no", advice: SPECTRUM_ADVICE.output };

/** By the output's type, then the input's. */
const COMPATIBILITY: Record<SignalType, Record<SignalType, Compatibility>> = {
  audio: {
    audio: YES,
    cv: { verdict: "warn", advice: "To follow its loudness instead, put an EnvelopeFollower between them." },
    gate: NEEDS_COMPARATOR,
    spectrum: NEEDS_SPECTRUM,
  },
  cv: { audio: YES, cv: YES, gate: NEEDS_COMPARATOR, spectrum: NEEDS_SPECTRUM },
  gate: {
    audio: { verdict: "no", advice: "Let the gate play an envelope or an oscillator instead." },
    cv: YES,
    gate: YES,
    spectrum: NEEDS_SPECTRUM,
  },
  spectrum: { audio: NEEDS_OSCILLATORS, cv: NEEDS_OSCILLATORS, gate: NEEDS_OSCILLATORS, spectrum: YES },
};

export function compatibility(from: SignalType, to: SignalType): Compatibility {
  return COMPATIBILITY[from][to];
}

function describeEnds(patch: Modules, { from, to }: Pick<Cable, "from" | "to">): [string, string] {
  return [
    `The ${portSpec(patch, from, "output").type} output ${quote(refText(from))}`,
    `the ${portSpec(patch, to, "input").type} input ${quote(refText(to))}`,
  ];
}

function judge(patch: Modules, { from, to }: Pick<Cable, "from" | "to">): Compatibility {
  return compatibility(portSpec(patch, from, "output").type, portSpec(patch, to, "input").type);
}

/** Resolves a cable's ends and checks their types. Loops are for `checkLoops`. */
export function readCable(patch: Modules, written: WrittenCable): Cable {
  const from = within(["from"], () => findPort(patch, written.from, "output"));
  const to = within(["to"], () => findPort(patch, written.to, "input"));
  const { verdict, advice } = judge(patch, { from, to });
  if (verdict === "no") refuse(`${describeEnds(patch, { from, to }).join(" cannot drive ")}. ${advice}`);
  const { attenuation = 1, feedback = false } = written;
  return { from, to, attenuation, function: written.function, feedback };
}

const MOST_NAMED_IN_A_LOOP = 12;

/** Refuses each cable that closes a loop without being marked as feedback. Its place is the cable's index. */
export function checkLoops(patch: Pick<Patch, "modules" | "cables">): void {
  const closers = [...loopClosers([...patch.modules.keys()], [], cableEdges(patch))].slice(0, 5);
  if (closers.length === 0) return;
  const name = (loop: string[]): string =>
    printable(
      (loop.length > MOST_NAMED_IN_A_LOOP ? [...loop.slice(0, 6), "...", ...loop.slice(-5)] : loop).join(" -> "),
    );
  throw new DataError(
    closers.map(([{ index }, loop]) => ({
      path: [index],
      message: `This cable closes a loop: ${name(loop)}. Give it "feedback": true to let it arrive one block late.`,
    })),
  );
}

/** The output that a signal first came from, looking back through the utilities that only hand one on. */
export function origin(
  patch: Pick<Patch, "modules" | "cables">,
  from: PortRef,
  stopsAt?: (port: PortSpec) => unknown,
): PortSpec {
  let ref = from;
  for (let hops = 0; ; hops++) {
    const port = portSpec(patch, ref, "output");
    const input = { module: ref.module, port: port.carries ?? "" };
    const cable = port.carries && hops < patch.modules.size && patch.cables.find(({ to }) => sameRef(to, input));
    if (!cable || stopsAt?.(port)) return port;
    ref = cable.from;
  }
}

/** Why an allowed cable may not do what was meant, if there is a reason. */
export function cableWarning(patch: Pick<Patch, "modules" | "cables">, cable: Cable): string | undefined {
  const { verdict, advice } = judge(patch, cable);
  if (verdict === "warn") return `${describeEnds(patch, cable).join(" drives ")} at audio rate. ${advice}`;

  const input = portSpec(patch, cable.to, "input");
  if (input.type === "gate" && cable.attenuation < 0.5 && cable.function === undefined) {
    return `A gate attenuated to ${cable.attenuation} never opens ${quote(refText(cable.to))}. Use 0.5 or more.`;
  }
  if (input.unit !== "note" || cable.function !== undefined) return undefined;
  // An open output may have scaled what it carries to any size.
  const source = origin(patch, cable.from, ({ open }) => open);
  const setsThePitch = patch.cables.find(({ to }) => sameRef(to, cable.to)) === cable;
  if (!setsThePitch || source.unit !== "" || source.max > 1 || source.carries) return undefined;
  const pitchOutput = patch.modules.get(cable.from.module)?.spec.outputs.find(({ unit }) => unit === "note");
  const remedy = pitchOutput
    ? `Patch ${quote(refText({ ...cable.from, port: pitchOutput.name }))} instead.`
    : 'Use a routing, or "function": "add", to move the note from where it rests.';
  const range = `${quote(refText(cable.from))} runs from ${source.min} to ${source.max}`;
  return `${range}, but ${quote(refText(cable.to))} takes a note number (60 is middle C). ${remedy}`;
}
