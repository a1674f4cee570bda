import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { useDrag, useEvent } from "../controls/hooks.js";

/** Tells `hold` of each change, and lets go if the window loses the keys or the control leaves the page. */
export function useHold(hold: (down: boolean) => unknown): [down: boolean, setDown: (down: boolean) => void] {
  const [down, setDown] = useState(false);
  const pass = useEffectEvent(hold);
  useEffect(() => {
    if (!down) return;
    pass(true);
    return () => void pass(false);
  }, [down]);
  useEvent("blur", () => setDown(false));
  return [down, setDown];
}

interface Props {
  readonly label: string;
  readonly enabled: boolean;
  hold(down: boolean): unknown;
}

/** A button that is down for as long as it is held. */
export function PushButton({ label, enabled, hold }: Props): ReactNode {
  const [down, setDown] = useHold(hold);
  const drag = useDrag(() => {
    setDown(enabled);
    return { end: () => setDown(false) };
  });
  return (
    <button
      type="button"
      className={down ? "push down" : "push"}
      aria-label={label}
      title={label}
      disabled={!enabled}
      onKeyDown={({ key }) => key === " " && setDown(true)}
      onKeyUp={({ key }) => key === " " && setDown(false)}
      onBlur={() => setDown(false)}
      {...drag}
    />
  );
}
