import type { ReactNode } from "react";
import { printable } from "../../../../rack/names.js";
import { sameEnds } from "../../../../rack/patch.js";
import { portsOf } from "../../../../rack/ports.js";
import { usePatch } from "../link/store.js";
import { keyOf } from "../patch/edits.js";
import { TABS, useEditor } from "../patch/state.js";
import { CableDetails, RoutingDetails, Routings } from "./links.js";
import { ModuleDetails, Modules } from "./modules.js";
import { PortDetails } from "./port.js";
import { PotPages } from "./pot-pages.js";
import { Voices } from "./voices.js";

/** What is selected may have been removed, here or elsewhere. It shows again if that is undone. */
function Details(): ReactNode {
  const patch = usePatch();
  const selection = useEditor((state) => state.selection);
  if (selection?.kind === "module") {
    const module = patch.modules.get(selection.id);
    if (module) return <ModuleDetails key={selection.id} id={selection.id} module={module} />;
  } else if (selection?.kind === "port") {
    const module = patch.modules.get(selection.ref.module);
    const port = module && portsOf(module, selection.direction).find(({ name }) => name === selection.ref.port);
    if (port) return <PortDetails key={JSON.stringify(selection)} at={selection} port={port} />;
  } else if (selection?.kind === "cable") {
    const cable = patch.cables.find((other) => sameEnds(other, selection));
    if (cable) return <CableDetails key={keyOf(selection)} cable={cable} />;
  } else if (selection) {
    const routing = patch.routings.find((other) => sameEnds(other, selection));
    if (routing) return <RoutingDetails key={keyOf(selection)} routing={routing} />;
  }
  return (
    <>
      <h2>{printable(patch.name) || "A new rack"}</h2>
      <p>{printable(patch.description)}</p>
      <ul className="hint">
        <li>Drag from jack to jack to patch, or click one and then the other.</li>
        <li>Drag a knob up or down; with Shift, finely. A double click resets it.</li>
        <li>Click a cable for its scope and settings.</li>
        <li>Click a port's name to modulate it or put it on a pot.</li>
        <li>Delete removes what is selected.</li>
        <li>Scroll or pinch to zoom. From afar, click a module to go to it.</li>
      </ul>
    </>
  );
}

const PANES = { Details, Modules, Routings, Pots: PotPages, Voices };

export function Inspector(): ReactNode {
  const chosen = useEditor((state) => state.tab);
  const showing = chosen ?? "Details";
  const Pane = PANES[showing];
  return (
    <aside className={chosen ? "inspector" : "inspector folded"}>
      <div role="tablist">
        {TABS.map((tab) => (
          <button
            type="button"
            role="tab"
            key={tab}
            aria-selected={tab === showing}
            onClick={() => useEditor.setState({ tab })}
          >
            {tab}
          </button>
        ))}
        <button
          type="button"
          className="fold"
          aria-label="Fold away"
          onClick={() => useEditor.setState({ tab: undefined })}
        >
          ▾
        </button>
      </div>
      <div role="tabpanel">
        <Pane />
      </div>
    </aside>
  );
}
