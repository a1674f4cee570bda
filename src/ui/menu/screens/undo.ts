// Undo and redo, saying what they did, as the list that they are chosen from does not show it.
import { type Patch, refText } from "../../../rack/patch.js";
import { UserError } from "../../../rack/problems.js";
import type { Host } from "../screen.js";

function linkChange(kind: string, before: readonly object[], after: readonly object[]): string | undefined {
  if (before.length === after.length) return before === after ? undefined : `changing a ${kind}`;
  return `${after.length > before.length ? "adding" : "removing"} a ${kind}`;
}

function valueChange(before: Patch, after: Patch): string | undefined {
  for (const [module, { params }] of after.modules) {
    const port = Object.keys(params).find((name) => params[name] !== before.modules.get(module)?.params[name]);
    if (port) return `setting ${refText({ module, port })}`;
  }
  return undefined;
}

function describeChange(before: Patch, after: Patch): string {
  const only = (a: Patch, b: Patch): string[] => [...a.modules.keys()].filter((id) => !b.modules.has(id));
  const [added, removed] = [only(after, before), only(before, after)];
  if (added.length + removed.length > 1 || before.name !== after.name) return `going to ${after.name || "a new rack"}`;
  if (added[0]) return `adding ${added[0]}`;
  if (removed[0]) return `removing ${removed[0]}`;
  return (
    valueChange(before, after) ??
    linkChange("cable", before.cables, after.cables) ??
    linkChange("routing", before.routings, after.routings) ??
    linkChange("pot page", before.pages, after.pages) ??
    (before.voices !== after.voices ? "changing a voice group" : "a change")
  );
}

export function travel(host: Host, way: "undo" | "redo"): void {
  const left = host.instrument.patch;
  try {
    host.send({ do: way });
  } catch (error) {
    // Coming to the end of the history is no fault.
    if (!(error instanceof UserError)) throw error;
    host.say(error.message);
    return;
  }
  const { patch } = host.instrument;
  host.say(way === "undo" ? `Undid ${describeChange(patch, left)}` : `Redid ${describeChange(left, patch)}`);
}
