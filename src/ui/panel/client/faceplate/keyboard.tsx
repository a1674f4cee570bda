import type { PointerEvent, ReactNode } from "react";
import { clamp } from "../controls/hooks.js";
import { send } from "../link/control.js";
import { useRack } from "../link/store.js";
import { COMPUTER_KEYS, COMPUTER_KEYS_FROM, hold, KEYS_SHOWN, shiftOctave, useNotes } from "./notes.js";

const BLACK = [1, 3, 6, 8, 10];
const SOFTEST = 30;
const HARDEST = 127;

const holderOf = ({ pointerId }: PointerEvent): string => `pointer ${pointerId}`;

/** Plays the key under a pointer: the nearer its front, the harder. */
function play(event: PointerEvent): void {
  const key = document.elementFromPoint(event.clientX, event.clientY)?.closest<HTMLElement>("[data-note]");
  if (!key) {
    hold(holderOf(event));
    return;
  }
  const { top, height } = key.getBoundingClientRect();
  const velocity = Math.round(SOFTEST + (HARDEST - SOFTEST) * clamp((event.clientY - top) / height));
  hold(holderOf(event), Number(key.dataset.note), velocity);
}

export function Keyboard(): ReactNode {
  const { lowest, held } = useNotes();
  const isHeard = useRack(({ patch }) => [...patch.modules.values()].some(({ spec }) => spec.family === "midi"));
  const down = new Set(held.values());
  const notes = Array.from({ length: KEYS_SHOWN }, (_, index) => lowest + index);
  return (
    <>
      <div className="row above">
        <button type="button" title="Z" onClick={() => shiftOctave(-1)}>
          − octave
        </button>
        <button type="button" title="X" onClick={() => shiftOctave(1)}>
          + octave
        </button>
        {!isHeard && (
          <p>
            This rack has no MidiIn to hear the keys.{" "}
            <button type="button" onClick={() => send({ do: "load", preset: "poly" })}>
              Load “poly”
            </button>
          </p>
        )}
      </div>
      <div
        className="keyboard"
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          play(event);
        }}
        onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && play(event)}
        onLostPointerCapture={(event) => hold(holderOf(event))}
      >
        {notes.map((note) => (
          <div
            key={note}
            data-note={note}
            className={`${BLACK.includes(note % 12) ? "black" : "white"}${down.has(note) ? " down" : ""}`}
          >
            <kbd>{COMPUTER_KEYS[note - lowest - COMPUTER_KEYS_FROM]}</kbd>
            {note % 12 === 0 && `C${note / 12 - 1}`}
          </div>
        ))}
      </div>
    </>
  );
}
