import { type ReactNode, useEffect, useState } from "react";
import { printable } from "../../../../rack/names.js";
import { describeTravel, type Way } from "../../../common/undo.js";
import { clamp, isTyping, useEvent } from "../controls/hooks.js";
import { ask, send } from "../link/control.js";
import { tell, useRack } from "../link/store.js";
import { ListenButton } from "../listen/listen-button.js";
import { PresetsDialog, SaveDialog } from "./presets.js";

export type View = "panel" | "patch";

const METER_DECIBELS = 60;

async function travel(way: Way): Promise<void> {
  const left = useRack.getState().patch;
  const answer = await ask({ do: way });
  tell("info", "error" in answer ? answer.error : `${printable(describeTravel(way, left, useRack.getState().patch))}.`);
}

function Meters(): ReactNode {
  const status = useRack((state) => state.status);
  const width = (peak = 0): string => `${100 * clamp(1 + (20 * Math.log10(peak)) / METER_DECIBELS)}%`;
  return (
    <div className="meters">
      <span className="level" title="The output's level, left and right">
        <i style={{ width: width(status?.peaks[0]) }} />
        <i style={{ width: width(status?.peaks[1]) }} />
      </span>
      <span className={status?.overloaded ? "load over" : "load"} title="The share of the time that the sound takes">
        {status?.overloaded ? "overload" : `load ${Math.round(100 * (status?.load ?? 0))}%`}
      </span>
    </div>
  );
}

export function Header({ view }: { view: View }): ReactNode {
  const name = useRack(({ patch }) => printable(patch.name) || "untitled");
  const edited = useRack(({ status }) => status?.edited);
  const [dialog, setDialog] = useState<"presets" | "save">();
  const close = (): void => setDialog(undefined);
  useEffect(() => {
    document.title = `${name} · Golem Rack`;
  }, [name]);
  useEvent("keydown", (event) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || isTyping(event) || !["z", "y", "s"].includes(key)) return;
    event.preventDefault();
    if (key === "s") setDialog("save");
    else void travel(key === "y" || event.shiftKey ? "redo" : "undo");
  });
  const startEmpty = async (): Promise<void> => {
    if (await send({ do: "new" })) location.hash = "patch";
  };

  return (
    <header className="bar">
      <nav>
        <a href="#panel" aria-current={view === "panel" && "page"}>
          Panel
        </a>
        <a href="#patch" aria-current={view === "patch" && "page"}>
          Patch
        </a>
      </nav>
      <h1 title={name}>
        <span>{name}</span>
        {edited && <small>edited</small>}
      </h1>
      <div className="actions">
        <button type="button" title="Start an empty rack. Undo brings this one back." onClick={startEmpty}>
          New
        </button>
        <button type="button" title="Load, upload or download a preset" onClick={() => setDialog("presets")}>
          Presets
        </button>
        <button type="button" title="Ctrl+S" onClick={() => setDialog("save")}>
          Save
        </button>
        <button type="button" title="Ctrl+Z" onClick={() => travel("undo")}>
          Undo
        </button>
        <button type="button" title="Ctrl+Shift+Z" onClick={() => travel("redo")}>
          Redo
        </button>
      </div>
      <Meters />
      <ListenButton />
      {dialog === "presets" && <PresetsDialog close={close} />}
      {dialog === "save" && <SaveDialog close={close} />}
    </header>
  );
}
