// Spoils good input, and holds a parser to its promise: a result or a refusal that is safe to print, and no hang.
// GOLEM_FUZZ=100 tries a hundred times as much, and GOLEM_FUZZ_SEED=n tries other input.
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import fc from "fast-check";
import { expect, vi } from "vitest";
import { printable } from "../../src/rack/names.js";
import { UserError } from "../../src/rack/problems.js";
import { scratchFolder } from "../support/rack.js";

const TIMES = Number(process.env.GOLEM_FUZZ ?? 1);
const SEED = Number(process.env.GOLEM_FUZZ_SEED ?? 9);
/** No input should take a hundredth of this, so a busy machine cannot trip it. */
const HANG_MS = 20_000;

vi.setConfig({ testTimeout: 180_000 * TIMES });

export const runsOf = (runs: number) => ({ seed: SEED, numRuns: Math.ceil(runs * TIMES) });

/** A server turns any exception into an answer, so its own slips show only in their wording. */
export const SLIP =
  /Cannot read prop|is not a function|is not iterable|Invalid (typed )?array|out of bounds|unreachable|call stack/;

const sandbox = vm.createContext();
const call = new vm.Script("work()");

/** Whether the work was done, or else refused. Only a script's time limit can break into an endless loop. */
export function accepts(work: () => unknown) {
  try {
    call.runInContext(Object.assign(sandbox, { work }), { timeout: HANG_MS });
    return true;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const message = error.message.replaceAll("\n", " ");
    expect(message).toBe(printable(message));
    expect(message).toMatch(/^.{10,20000}$/s);
    return false;
  }
}

/** Both verdicts must come up, or the input never got past the parser's first check. */
export function fuzz<T>(inputs: fc.Arbitrary<T>, read: (input: T) => unknown, runs = 300) {
  const verdicts = new Set<boolean>();
  fc.assert(
    fc.property(inputs, (input) => void verdicts.add(accepts(() => read(input)))),
    runsOf(runs),
  );
  expect([...verdicts].sort()).toEqual([false, true]);
}

/** Fuzzes a reader of the file of this name in a scratch folder. */
export function fuzzFile(name: string, contents, read: (file: string, folder: string) => unknown, runs?: number) {
  const folder = scratchFolder();
  const file = path.join(folder, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const writeAndRead = (content: Buffer) => {
    fs.writeFileSync(file, content);
    read(file, folder);
  };
  fuzz(contents, writeAndRead, runs);
}
