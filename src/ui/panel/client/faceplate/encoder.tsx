// The encoder and the buttons, by mouse and by keyboard.
import { type ReactNode, useRef, useState } from "react";
import type { Board } from "../../../../../hw/boards/board.js";
import { isTyping, useDrag, useEvent } from "../controls/hooks.js";
import { send } from "../link/control.js";
import { PushButton, useHold } from "./push-button.js";

const DEGREES_A_DETENT = 15;
const DRAG_PIXELS_A_DETENT = 14;
/** A notch of a wheel is more than this and makes one step. A touchpad's small moves add up. */
const WHEEL_PIXELS_A_DETENT = 40;
/** A press that has not become a drag by now is a long press. */
const HOLD_MS = 500;
const KEY_STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

const holder = (button: string) => (held: boolean) => send({ do: "press", button, held });

export function Encoder({ enabled }: { enabled: boolean }): ReactNode {
  const [detents, setDetents] = useState(0);
  const [pushed, setPushed] = useHold(holder("enter"));
  const [, setBack] = useHold(holder("back"));
  const element = useRef<HTMLButtonElement>(null);
  const wheeled = useRef(0);
  const turn = (steps: number): void => {
    setDetents((before) => before + steps);
    void send({ do: "turn", steps });
  };

  const drag = useDrag(() => {
    if (!enabled) return undefined;
    let travel = 0;
    let isClick = true;
    const timer = setTimeout(() => {
      setPushed(isClick);
      isClick = false;
    }, HOLD_MS);
    return {
      move(pixels) {
        travel += pixels;
        const steps = Math.trunc(travel / DRAG_PIXELS_A_DETENT);
        if (steps === 0) return;
        travel -= steps * DRAG_PIXELS_A_DETENT;
        isClick = false;
        turn(steps);
      },
      end() {
        clearTimeout(timer);
        setPushed(false);
        if (isClick) void send({ do: "press", button: "enter" });
      },
    };
  });
  const onWheel = (event: WheelEvent): void => {
    if (!enabled) return;
    event.preventDefault();
    wheeled.current += event.deltaY;
    if (event.deltaMode === event.DOM_DELTA_PIXEL && Math.abs(wheeled.current) < WHEEL_PIXELS_A_DETENT) return;
    turn(Math.sign(wheeled.current));
    wheeled.current = 0;
  };
  const onKey = (event: KeyboardEvent): void => {
    const down = event.type === "keydown";
    if (!enabled || (down && (isTyping(event) || event.ctrlKey || event.metaKey || event.altKey))) return;
    const { key, target } = event;
    // Enter belongs to a button or link that was reached by Tab, but not to one that was clicked.
    const isTaken = target instanceof Element && target !== element.current && target.matches(".tabbed :is(a, button)");
    if (KEY_STEPS[key]) down && turn(KEY_STEPS[key]);
    else if (key === "Enter" && !(down && isTaken)) setPushed(down);
    else if (key === "Escape" || key === "Backspace") setBack(down);
    else return;
    event.preventDefault();
  };
  useEvent("wheel", onWheel, element);
  useEvent("keydown", onKey);
  useEvent("keyup", onKey);
  useEvent("keydown", ({ key }) => key === "Tab" && document.body.classList.add("tabbed"));
  useEvent("pointerdown", () => document.body.classList.remove("tabbed"));

  return (
    <div className="labelled">
      <div className="row">
        <button type="button" className="nudge" aria-label="Turn left" disabled={!enabled} onClick={() => turn(-1)}>
          ↶
        </button>
        <button
          ref={element}
          type="button"
          className={pushed ? "encoder down" : "encoder"}
          aria-label="Encoder"
          title="Drag or scroll to turn, and click to push"
          disabled={!enabled}
          {...drag}
        >
          <i style={{ rotate: `${detents * DEGREES_A_DETENT}deg` }} />
        </button>
        <button type="button" className="nudge" aria-label="Turn right" disabled={!enabled} onClick={() => turn(1)}>
          ↷
        </button>
      </div>
      turn · push
    </div>
  );
}

/** The encoder's own switch is among a board's buttons, and is not drawn twice. */
export function Buttons({ board }: { board: Board }): ReactNode {
  const shown = board.buttons.filter(({ name }) => name !== "enter" || !board.encoder);
  return shown.map(({ name }) => (
    <div key={name} className="labelled">
      <PushButton label={name} enabled={board.simulated} hold={holder(name)} />
      {name}
    </div>
  ));
}
