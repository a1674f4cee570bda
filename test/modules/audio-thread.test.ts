// Proves from the built code's call graph what a run could only sample: the audio thread's code never allocates.
import fs from "node:fs";
import binaryen from "assemblyscript/binaryen";
import { expect, it } from "vitest";
import { packageFile } from "../../src/paths.js";

const wasm = binaryen.readBinary(fs.readFileSync(packageFile("dist", "golem.wasm")));
wasm.setFeatures(binaryen.Features.All);
const text = wasm.emitText();

const NAME = String.raw`(\$"[^"]*"|\$[^\s)]+)`;
const all = (pattern: string, source: string) =>
  [...source.matchAll(new RegExp(pattern, "gm"))].map((match) => match[1]);

const bodies = new Map(
  text
    .split(/^ \(func /m)
    .slice(1)
    .map((body) => [all(`^${NAME}`, body)[0], body]),
);
const exported = (name: string) => all(String.raw`\(export "${name}" \(func ${NAME}`, text)[0];

const table = all(NAME, all(String.raw`^ \(elem .*\(i32.const \d+\)(.*)\)$`, text).join(" "));

/** An indirect call may reach any function in the table that has its signature. */
function callees(body = "") {
  const types = all(String.raw`\(call_indirect [^(]*\(type ${NAME}`, body);
  const typeOf = (name: string) => all(String.raw`\(type ${NAME}`, bodies.get(name) ?? "")[0];
  return [...all(String.raw`\(call ${NAME}`, body), ...table.filter((name) => types.includes(typeOf(name)))];
}

/** Each function that the entries can reach, with the calls that lead to it. */
function reachable(entries: string[]) {
  const routes = new Map(entries.map((entry) => [exported(entry), entry]));
  for (const [caller, route] of routes) {
    for (const callee of callees(bodies.get(caller))) {
      if (!routes.has(callee)) routes.set(callee, `${route} > ${callee}`);
    }
  }
  return routes;
}

/** The allocator keeps its state in globals, as does any table built at start-up; the audio instance has neither. */
const SET_IN_BOTH = /modules\/dsp\/rate\/|~lib\/math\/|~argumentsLength/;
const mutable = new Set(all(String.raw`^ \(global ${NAME} \(mut`, text));

function offences(entries: string[]) {
  return [...reachable(entries)].flatMap(([name, route]) => {
    const body = bodies.get(name);
    if (body === undefined) return [`${route}: calls into JavaScript`];
    const globals = all(String.raw`global\.[gs]et ${NAME}`, body).filter(
      (used) => mutable.has(used) && !SET_IN_BOTH.test(used),
    );
    const forbidden = all(String.raw`(memory\.grow|memory\.atomic\.wait)`, body);
    return [...new Set([...globals, ...forbidden])].map((what) => `${route}: uses ${what}`);
  });
}

it("the audio thread's code neither allocates, waits, calls out, nor reads a global of the control instance", () => {
  const entries = ["process", "account", "markTime", "readCapture", "writePlayback"];
  expect([...reachable(entries).keys()].join()).toContain("TankHalf");
  expect(offences(entries)).toEqual([]);
});

it("would notice if it did", () => {
  expect(offences(["newModule"]).join()).toContain("calls into JavaScript");
  expect(offences(["newPlan"]).join()).toContain("~lib/rt/");
});
