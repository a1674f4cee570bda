import { type PointerEvent, type RefObject, useEffect, useEffectEvent, useRef, useState } from "react";

/** Whether a key that is pressed there is for a text box or a list, and no shortcut. */
export const isTyping = ({ target }: Event): boolean =>
  target instanceof Element && target.closest("input, select, textarea, dialog") !== null;

export const clamp = (x: number, low = 0, high = 1): number => Math.min(high, Math.max(low, x));

/** Listens on an element, or on the window. Unlike React's own, a listener of the wheel can keep the page still. */
export function useEvent<K extends keyof WindowEventMap>(
  name: K,
  listener: (event: WindowEventMap[K]) => void,
  element?: RefObject<Element | null>,
): void {
  const hear = useEffectEvent(listener);
  useEffect(() => {
    const target = element?.current ?? window;
    const pass = (event: Event): void => hear(event as WindowEventMap[K]);
    target.addEventListener(name, pass, { passive: false });
    return () => target.removeEventListener(name, pass);
  }, [name, element]);
}

interface Drag {
  /** Up and right both count as forwards. */
  move?(pixels: number, event: PointerEvent): void;
  end?(): void;
}

type Handler = (event: PointerEvent) => void;

/** The handlers of an element that is dragged by mouse, finger or pen. */
export function useDrag(
  start: (event: PointerEvent) => Drag | undefined,
): Record<"onPointerDown" | "onPointerMove" | "onLostPointerCapture", Handler> {
  const held = useRef<{ drag: Drag; along: number }>(undefined);
  return {
    onPointerDown(event) {
      const drag = event.button === 0 && !held.current ? start(event) : undefined;
      if (!drag) return;
      held.current = { drag, along: event.clientX - event.clientY };
      event.currentTarget.setPointerCapture(event.pointerId);
    },
    onPointerMove(event) {
      if (!held.current) return;
      const along = event.clientX - event.clientY;
      held.current.drag.move?.(along - held.current.along, event);
      held.current.along = along;
    },
    onLostPointerCapture() {
      held.current?.drag.end?.();
      held.current = undefined;
    },
  };
}

/** How long after its answer the instrument's own value has surely arrived. */
const ECHO_MS = 150;

/** A value that follows the hand at once: it is what was last shown until `until` settles, and then `actual` again. */
export function useAhead<T>(actual: T): [value: T, show: (value: T, until: Promise<unknown>) => void] {
  const [ahead, setAhead] = useState<{ value: T }>();
  const show = (value: T, until: Promise<unknown>): void => {
    const shown = { value };
    setAhead(shown);
    void until.then(() => setTimeout(() => setAhead((now) => (now === shown ? undefined : now)), ECHO_MS));
  };
  return [ahead ? ahead.value : actual, show];
}
