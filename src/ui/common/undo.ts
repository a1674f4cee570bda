// Says what undo and redo did, as the change may have been made in another editor, or be out of sight.
import { type Patch, refText } from "../../rack/patch.js";

export type Way = "undo" | "redo";

/** By content, as an editor at the far end of a socket gets a new copy of the rack each time. */
const differ = (a: unknown, b: unknown): boolean => a !== b && JSON.stringify(a) !== JSON.stringify(b);

function listChange(kind: string, before: readonly object[], after: readonly object[]): string | undefined {
  if (before.length === after.length) return differ(before, after) ? `changing a ${kind}` : undefined;
  return `${after.length > before.length ? "adding" : "removing"} a ${kind}`;
}

function valueChange(before: Patch, after: Patch): string | undefined {
  for (const [module, { params, config }] of after.modules) {
    const earlier = before.modules.get(module)?.params;
    const port = Object.keys({ ...earlier, ...params }).find((name) => params[name] !== earlier?.[name]);
    if (port) return `setting ${refText({ module, port })}`;
    if (differ(before.modules.get(module)?.config, config)) return `configuring ${module}`;
  }
  return before.masterLevel === after.masterLevel ? undefined : "setting the level";
}

function describeChange(before: Patch, after: Patch): string {
  const only = (a: Patch, b: Patch): string[] => [...a.modules.keys()].filter((id) => !b.modules.has(id));
  const [added, removed] = [only(after, before), only(before, after)];
  if (added.length + removed.length > 1 || before.name !== after.name) return `going to ${after.name || "a new rack"}`;
  if (added[0]) return `adding ${added[0]}`;
  if (removed[0]) return `removing ${removed[0]}`;
  return (
    valueChange(before, after) ??
    listChange("cable", before.cables, after.cables) ??
    listChange("routing", before.routings, after.routings) ??
    listChange("pot page", before.pages, after.pages) ??
    listChange("voice group", [...before.voices], [...after.voices]) ??
    "a change"
  );
}

export function describeTravel(way: Way, left: Patch, reached: Patch): string {
  return way === "undo" ? `Undid ${describeChange(reached, left)}` : `Redid ${describeChange(left, reached)}`;
}
