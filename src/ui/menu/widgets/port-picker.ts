// Choosing a port: first its module, and then which of its ports, unless there is only one.

import type { PortSpec } from "../../../rack/module-spec.js";
import { type Patch, refText } from "../../../rack/patch.js";
import { findModule } from "../../../rack/ports.js";
import { refuse } from "../../../rack/problems.js";
import type { RackPort } from "../../common/outline.js";
import type { Host } from "../screen.js";
import { list, type Row } from "./list.js";

export interface Candidate extends RackPort {
  /** In place of the port's kind, and of its description. */
  readonly note?: string | undefined;
  readonly about?: string | undefined;
}

export const kindOf = ({ param, type }: PortSpec): string => (param ? "knob" : type === "cv" ? "CV" : type);

/** Modules come in the order of their first candidates. `around` may add rows to theirs. */
export function pickPort<C extends Candidate>(
  host: Host,
  heading: string,
  candidates: (patch: Patch) => readonly C[],
  choose: (candidate: C) => void,
  around = (rows: Row[]): Row[] => rows,
): void {
  const rowOf = (candidate: C, label: string): Row => ({
    label,
    value: candidate.note ?? kindOf(candidate.port),
    about: candidate.about ?? candidate.port.description,
    press: () => choose(candidate),
  });
  const portRows = (id: string): Row[] => {
    const own = candidates(host.instrument.patch).filter(({ ref }) => ref.module === id);
    return own.length > 0 ? own.map((candidate) => rowOf(candidate, candidate.ref.port)) : refuse("It has no ports.");
  };
  list(host, heading, () => {
    const { patch } = host.instrument;
    const byModule = new Map<string, C[]>();
    for (const candidate of candidates(patch)) {
      const { module } = candidate.ref;
      if (!byModule.get(module)?.push(candidate)) byModule.set(module, [candidate]);
    }
    const rows = [...byModule].map(([id, [first, second]]): Row => {
      if (first && !second) return { ...rowOf(first, refText(first.ref)), id };
      const about = findModule(patch, id)[1].spec.summary;
      return { id, label: id, value: ">", about, press: () => list(host, id, () => portRows(id)) };
    });
    return around(rows);
  });
}
