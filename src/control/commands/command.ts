import * as v from "valibot";
import { matchName, quote, suggest } from "../../rack/names.js";
import { refuse } from "../../rack/problems.js";
import { conform, shape } from "../../rack/shapes.js";
import type { Instrument } from "../instrument.js";

/** Where a command came from. */
export interface Context {
  /** What paths are relative to. Without it, presets can be reached by name only. */
  readonly directory?: string | undefined;
  /** In a score, the exact time of the command, in seconds of the render. */
  readonly at?: number | undefined;
  /** Given by a caller that can wait for the disk. The reply holds once `writing` is done. */
  readonly defer?: ((writing: Promise<void>) => void) | undefined;
}

/** What a command answers. Queries add their own fields. */
export interface Reply {
  readonly message?: string;
  readonly warnings?: readonly string[];
  readonly [field: string]: unknown;
}

export type Action = (instrument: Instrument, context: Context) => Reply | undefined;

export interface Command {
  readonly name: string;
  /** Checks the command's fields, and returns what carries it out. */
  prepare(fields: Record<string, unknown>): Action;
}

/** Defines `{ "do": name, ...entries }`. */
export function command<const E extends v.ObjectEntries>(
  name: string,
  entries: E,
  run: (
    instrument: Instrument,
    fields: v.InferOutput<v.StrictObjectSchema<E, undefined>>,
    context: Context,
    // biome-ignore lint/suspicious/noConfusingVoidType: most commands have nothing to say
  ) => Reply | void,
): Command {
  const schema = shape(entries);
  return {
    name,
    prepare(fields) {
      const checked = conform(schema, fields, "The command");
      return (instrument, context) => run(instrument, checked, context) ?? undefined;
    },
  };
}

/** The one set of commands that every interface uses. */
export class CommandSet {
  private readonly commands = new Map<string, Command>();

  add(commands: readonly Command[]): void {
    for (const entry of commands) this.commands.set(entry.name, entry);
  }

  get names(): string[] {
    return [...this.commands.keys()];
  }

  prepare(input: unknown): Action {
    if (!v.is(v.looseObject({ do: v.string() }), input)) {
      refuse('A command is an object with "do", like {"do": "set", "to": "osc.timbre", "value": 0.3}.');
    }
    const { do: name, ...fields } = input;
    const found = this.commands.get(name) ?? this.commands.get(matchName(name, this.names) ?? "");
    if (!found) refuse(`There is no command ${quote(name)}. ${suggest(name, this.names)}`, "do");
    return found.prepare(fields);
  }
}
