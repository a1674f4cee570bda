// Spectrum ports hold one value a harmonic: what that rules out, and how much room it takes.
import { quote } from "./names.js";
import { type Patch, type PortRef, type RackModule, refText } from "./patch.js";
import { type Direction, findPort, type Modules, portSpec } from "./ports.js";
import { refuse } from "./problems.js";

export const SPECTRUM_ADVICE: Record<Direction, string> = {
  input: "It takes only a cable from a spectrum output, such as a HarmonicGenerator's.",
  output: "Patch it to a SpectrumToSignal, and use the output of that.",
};

/** As `findPort`, for what needs one value a sample. `use` completes "so it cannot be". */
export function findSignalPort(patch: Modules, text: string, direction: Direction, use: string): PortRef {
  const ref = findPort(patch, text, direction);
  if (portSpec(patch, ref, direction).type !== "spectrum") return ref;
  return refuse(`${quote(refText(ref))} is a spectrum, so it cannot be ${use}. ${SPECTRUM_ADVICE[direction]}`);
}

function harmonicsOf({ spec, config }: RackModule): number {
  return Number(config.max_harmonics ?? spec.config.find(({ name }) => name === "max_harmonics")?.default ?? 0);
}

/** By id, the largest `max_harmonics` among the modules that spectrum cables join each to, either way. */
export function harmonicRooms(patch: Pick<Patch, "modules" | "cables">): Map<string, number> {
  const neighbours = new Map<string, string[]>();
  const join = (id: string, other: string): unknown => neighbours.get(id)?.push(other) ?? neighbours.set(id, [other]);
  for (const { from, to } of patch.cables) {
    if (portSpec(patch, from, "output").type !== "spectrum") continue;
    join(from.module, to.module);
    join(to.module, from.module);
  }
  const sources = [...patch.modules].map(([id, module]) => [id, harmonicsOf(module)] as const);
  const rooms = new Map<string, number>();
  for (const [source, room] of sources.filter(([, room]) => room > 0).sort((a, b) => b[1] - a[1])) {
    const reached = [source];
    for (const id of reached) {
      if (rooms.has(id)) continue;
      rooms.set(id, room);
      reached.push(...(neighbours.get(id) ?? []));
    }
  }
  return rooms;
}
