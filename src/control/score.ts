// A score is a list of commands, each with the time at which to carry it out.
import * as v from "valibot";
import type { JsonDocument } from "../rack/document.js";
import { fold } from "../rack/names.js";
import { readEach } from "../rack/problems.js";
import { conform, list, number } from "../rack/shapes.js";
import type { Reply } from "./commands/command.js";
import type { Instrument } from "./instrument.js";
import { SAMPLE_EXACT_COMMANDS } from "./midi/commands.js";

export interface Cue {
  /** In seconds. */
  readonly at: number;
  /** It acts on the very sample of its time, if it is run before the block that holds it. */
  readonly exact: boolean;
  /** As the score spells it. */
  readonly command: string;
  run(): Reply | undefined;
}

const LATEST_SECONDS = 1e9;

const scoreShape = list(
  v.looseObject({ at: number(0, LATEST_SECONDS) }, (issue) =>
    issue.expected === "Object" ? "should be a command in { }." : "is missing. Give the command's time in seconds.",
  ),
);

/** Checks every command's form now. What it refers to is checked when its time comes, as that depends on the rack. */
export function readScore(document: JsonDocument, instrument: Instrument, directory: string): Cue[] {
  return document.read((value) =>
    readEach(conform(scoreShape, value, "A score").entries(), ({ at, ...input }, index) => {
      const action = instrument.commands.prepare(input);
      const exact = SAMPLE_EXACT_COMMANDS.includes(fold(String(input.do)));
      return {
        at,
        exact,
        command: String(input.do),
        run: () => document.read(() => action(instrument, { directory, at }), [index]),
      };
    }),
  );
}
