// Which notes are held down, and by what. The instrument itself lets go of them if the page vanishes.
import { create } from "zustand";
import { clamp, isTyping } from "../controls/hooks.js";
import { send } from "../link/control.js";
import { useRack } from "../link/store.js";

const NOTE_OFF = 0x80;
const NOTE_ON = 0x90;
const KEY_VELOCITY = 100;
export const KEYS_SHOWN = 37;
const HIGHEST_START = 84;

/** A semitone each, from the second C that is shown. They go by their place, whatever the keyboard's language. */
export const COMPUTER_KEYS = [..."AWSEDFTGYHUJKOLP"];
export const COMPUTER_KEYS_FROM = 12;

export const useNotes = create(() => ({
  /** The note of the leftmost key. */
  lowest: 48,
  /** By the pointer or computer key that holds it. */
  held: new Map<string, number>(),
}));

/** Has `holder` hold a note in place of the one it had, or none. A note sounds until its last holder lets go. */
export function hold(holder: string, note?: number, velocity = KEY_VELOCITY): void {
  const before = useNotes.getState().held;
  const left = before.get(holder);
  if (left === note) return;
  const held = new Map(before);
  if (note === undefined) held.delete(holder);
  else held.set(holder, note);
  useNotes.setState({ held });
  // The new note comes first, so that a slide across the keys is legato.
  if (note !== undefined && ![...before.values()].includes(note))
    void send({ do: "midi", bytes: [NOTE_ON, note, velocity] });
  if (left !== undefined && ![...held.values()].includes(left)) void send({ do: "midi", bytes: [NOTE_OFF, left, 0] });
}

function releaseAll(): void {
  for (const holder of useNotes.getState().held.keys()) hold(holder);
}

export function shiftOctave(octaves: number): void {
  useNotes.setState(({ lowest }) => ({ lowest: clamp(lowest + 12 * octaves, 0, HIGHEST_START) }));
}

export function playComputerKeys(): void {
  window.addEventListener("keydown", (event) => {
    // While Command is down, macOS tells of no key's release.
    if (event.metaKey) releaseAll();
    if (event.repeat || event.ctrlKey || event.metaKey || event.altKey || isTyping(event)) return;
    const semitone = COMPUTER_KEYS.findIndex((letter) => event.code === `Key${letter}`);
    if (semitone >= 0) hold(event.code, useNotes.getState().lowest + COMPUTER_KEYS_FROM + semitone);
    else if (event.code === "KeyZ" || event.code === "KeyX") shiftOctave(event.code === "KeyZ" ? -1 : 1);
  });
  window.addEventListener("keyup", ({ code }) => hold(code));
  for (const name of ["blur", "contextmenu", "hashchange"]) window.addEventListener(name, releaseAll);
  document.addEventListener("visibilitychange", releaseAll);
  useRack.subscribe((now, before) => before.connected && !now.connected && releaseAll());
}
