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

/** Whether `*` can be filled in to make `pattern` into `id`. Linear, unlike a regular expression with many stars. */
function matches(pattern: string, id: string): boolean {
  const [head = "", ...parts] = pattern.toLowerCase().split("*");
  const tail = parts.pop() ?? "";
  const text = id.toLowerCase();
  let at = head.length;
  for (const part of parts) {
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return text.startsWith(head) && text.endsWith(tail) && at <= text.length - tail.length;
}

export function isWildcard({ module }: PortRef): boolean {
  return module.includes("*");
}

/** The inputs that a routing's target stands for. A wildcard skips the modules that lack the port, and spectra. */
export function targetsOf(patch: Modules, to: PortRef): PortRef[] {
  if (!isWildcard(to)) return patch.modules.has(to.module) ? [to] : [];
  return [...patch.modules].flatMap(([id, { spec }]) => {
    const port = matches(to.module, id) && findNamed(spec.inputs, to.port);
    return port && port.type !== "spectrum" ? [{ module: id, port: port.name }] : [];
  });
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
