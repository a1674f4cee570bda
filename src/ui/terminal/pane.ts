// What the editor's parts know of each other.
import type { Reply } from "../../control/commands/command.js";
import type { Notice } from "../../control/instrument.js";
import type { PortAddress } from "../../control/remote/protocol.js";
import type { Area, Canvas } from "./draw/canvas.js";
import type { Link } from "./link.js";
import type { Scope } from "./scope.js";

/** What some keys do. The keys on screen and the keys that work are this one list. */
export interface Action {
  readonly keys: readonly string[];
  /** The key as it is shown, if not the first of `keys`. */
  readonly cap?: string;
  /** Without one, it is left to the help. */
  readonly label?: string;
  /** The next key waits for what this returns. A `UserError` is shown. */
  run(key: string): unknown;
}

/** A view, or a dialog over one. */
export interface Pane {
  draw(canvas: Canvas, area: Area): void;
  /** For what is under the cursor. */
  actions(): Action[];
  /** Explains what is under the cursor. */
  about?(): string | undefined;
  /** Takes a character that no action has claimed. */
  type?(character: string): void;
  /** The ports whose values it shows. */
  ports?(): PortAddress[];
}

export interface View extends Pane {
  readonly name: string;
  /** Called on turning to it. */
  enter?(): unknown;
}

/** The editor, as its panes see it. */
export interface Host {
  readonly link: Link;
  readonly scope: Scope;
  /** Carries out a command, and shows its warnings, or else `done`, or else its message. A refusal is thrown. */
  send(command: object, done?: string): Promise<Reply>;
  say(level: Notice["level"], message: string): void;
  open(dialog: Pane): void;
  close(dialog: Pane): void;
  /** Turns to the rack, with the cursor on this module. */
  reveal(module?: string): void;
}
