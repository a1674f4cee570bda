// What the menu and its screens know of each other.
import type { Box } from "../../control/box/box.js";
import type { Reply } from "../../control/commands/command.js";
import type { Instrument } from "../../control/instrument.js";
import type { Canvas } from "./draw/canvas.js";
import type { Messages } from "./messages.js";

export interface Turn {
  /** Detents; clockwise is positive. */
  readonly steps: number;
  /** How many steps a detent is worth at this speed, from 1. */
  readonly boost: number;
  /** The encoder is being held down. */
  readonly pushed: boolean;
}

/** With no more steps than this, a boost would only skip the one that is wanted. */
export const FEW_STEPS = 32;

export interface Screen {
  /** Reads the instrument again, before any other call. A `UserError` means that its subject is gone, and closes it. */
  refresh?(): void;
  /** It shows where the pots stand, so touching one does not cover it. */
  readonly showsPots?: boolean;
  draw(canvas: Canvas): void;
  turn?(turn: Turn): void;
  press(): void;
  /** Without this, a long press is a press. */
  hold?(): void;
  /** Called with each tick of the menu while it is on top. */
  tick?(): void;
  /** Called once, however the screen is left. */
  close?(): void;
}

/** What to say once a command has succeeded. */
export type Done = string | ((reply: Reply) => string | undefined);

export interface Host {
  readonly instrument: Instrument;
  readonly box: Box;
  readonly messages: Messages;
  /** Carries out a command, and shows its warnings or else `done`. A refusal is thrown, and the menu shows it. */
  send(command: object, done?: string): Reply;
  /** As `send`, for a command that writes to the disk. The menu goes on, and shows the outcome once the write has ended. */
  store(command: object, done?: Done): void;
  /** Changes settings without storing them. */
  preview(changes: object): void;
  /** Whether the instrument has a command. */
  can(command: string): boolean;
  /** Shows a few words for a moment, over the screen. */
  say(text: string): void;
  open(screen: Screen): void;
  /** Closes the top screen. */
  back(): void;
  /** Closes all but the home screen. */
  home(): void;
  /** For a task of several screens: returns what closes those that are opened from now on. */
  mark(): () => void;
}
