// The modulation matrix as data.
import { findNamed } from "./library.js";
import { fold, quote } from "./names.js";
import { type PortRef, type Routing, refText } from "./patch.js";
import { type Modules, splitRef } from "./ports.js";
import { refuse, within } from "./problems.js";
import { findSignalPort } from "./spectra.js";

export interface WrittenRouting {
  from: string;
  to: string;
  depth?: number | undefined;
  curve?: number | undefined;
  mode?: Routing["mode"] | undefined;
  bounded?: boolean | undefined;
}

/** Tells whether `*` can be filled in to make `pattern` into an id. Linear, unlike a regular expression with many stars. */
function matcherOf(pattern: string): (id: string) => boolean {
  const [head = "", ...parts] = pattern.toLowerCase().split(/\*+/);
  const tail = parts.pop() ?? "";
  return (id) => {
    const text = id.toLowerCase();
    if (!text.startsWith(head) || !text.endsWith(tail)) return false;
    let at = head.length;
    for (const part of parts) {
      at = text.indexOf(part, at);
      if (at < 0) return false;
      at += part.length;
    }
    return at <= text.length - tail.length;
  };
}

/** Each wildcard's targets among a set of modules, since reading, checking and planning all ask for them. */
const expansions = new WeakMap<Modules["modules"], Map<string, readonly PortRef[]>>();

function expand({ modules }: Modules, to: PortRef): PortRef[] {
  const matches = matcherOf(to.module);
  const targets: PortRef[] = [];
  modules.forEach(({ spec }, id) => {
    const port = matches(id) && findNamed(spec.inputs, to.port);
    if (port && port.type !== "spectrum") targets.push({ module: id, port: port.name });
  });
  return targets;
}

function isWildcard({ module }: PortRef): boolean {
  return module.includes("*");
}

/** The inputs that a routing's target stands for. A wildcard skips the modules that lack the port, and spectra. */
export function targetsOf(patch: Modules, to: PortRef): readonly PortRef[] {
  if (!isWildcard(to)) return patch.modules.has(to.module) ? [to] : [];
  const known = expansions.get(patch.modules) ?? new Map<string, readonly PortRef[]>();
  const targets = known.get(refText(to)) ?? expand(patch, to);
  expansions.set(patch.modules, known.set(refText(to), targets));
  return targets;
}

export function findTarget(patch: Modules, text: string): PortRef {
  const wanted = splitRef(text);
  if (!isWildcard(wanted)) return findSignalPort(patch, text, "input", "the target of a routing");
  const first = targetsOf(patch, wanted).find(({ port }) => fold(port) === fold(wanted.port));
  if (first) return { module: wanted.module, port: first.port };
  return refuse(`${quote(refText(wanted))} matches no input. Check the modules' ids and the port's name.`);
}

export function readRouting(patch: Modules, written: WrittenRouting): Routing {
  const { depth = 1, curve = 0, mode = "add", bounded = false } = written;
  const from = within(["from"], () => findSignalPort(patch, written.from, "output", "the source of a routing"));
  return { from, to: within(["to"], () => findTarget(patch, written.to)), depth, curve, mode, bounded };
}
