import { useReactFlow } from "@xyflow/react";
import { type ReactNode, useState } from "react";
import { printable } from "../../../../rack/names.js";
import type { RackModule } from "../../../../rack/patch.js";
import { percent } from "../../../common/editing.js";
import { outline } from "../../../common/outline.js";
import { send } from "../link/control.js";
import { usePatch, useRack } from "../link/store.js";
import { remove } from "../patch/edits.js";
import { hasKnob } from "../patch/module-node.js";
import { nodeIdOf, useEditor } from "../patch/state.js";
import { ModuleConfig } from "./config.js";
import { LinkList } from "./links.js";
import { InputField } from "./port.js";

export function ModuleDetails({ id, module }: { id: string; module: RackModule }): ReactNode {
  const { spec } = module;
  const patch = usePatch();
  const cables = patch.cables.filter(({ from, to }) => from.module === id || to.module === id);
  const routes = outline(patch).routes.filter(
    ({ routing, target }) => routing.from.module === id || target.module === id,
  );
  return (
    <>
      <h2>
        {printable(id)} <small>{spec.type}</small>
      </h2>
      <p>{spec.summary}</p>
      <div className="row">
        <button
          type="button"
          title="Clears what it remembers, and keeps its settings"
          onClick={() => send({ do: "reset", id })}
        >
          Reset
        </button>
        <button type="button" onClick={() => remove({ kind: "module", id })}>
          Remove
        </button>
      </div>
      {spec.inputs.filter(hasKnob).map((port) => (
        <InputField key={port.name} id={id} port={port} />
      ))}
      <ModuleConfig id={id} module={module} />
      <LinkList cables={cables} routings={[...new Set(routes.map(({ routing }) => routing))]} />
    </>
  );
}

/** Every module in signal order, with its load. Choosing one goes to it. */
export function Modules(): ReactNode {
  const patch = usePatch();
  const loads = new Map(Object.entries(useRack((state) => state.loads.modules)));
  const [search, setSearch] = useState("");
  const flow = useReactFlow();
  const heaviest = Math.max(...loads.values());
  const found = outline(patch).modules.filter(([id, { spec }]) => `${id} ${spec.type}`.toLowerCase().includes(search));
  const goTo = (id: string): void => {
    useEditor.setState({ selection: { kind: "module", id } });
    void flow.fitView({ nodes: [{ id: nodeIdOf(id) }], maxZoom: 0.9, duration: 250 });
  };
  return (
    <>
      <input
        aria-label="Find a module"
        placeholder="Find a module"
        onChange={({ target }) => setSearch(target.value.toLowerCase())}
      />
      <p className="hint">A load is the share of the time that a module takes at its busiest.</p>
      <div className="list">
        {found.map(([id, { spec }]) => (
          <button type="button" key={id} data-family={spec.family} onClick={() => goTo(id)}>
            <b>{printable(id)}</b> <i>{loads.has(id) && percent(loads.get(id) ?? 0)}</i>
            <small>{spec.type}</small>
            <span className="share" style={{ width: `${(100 * (loads.get(id) ?? 0)) / heaviest || 0}%` }} />
          </button>
        ))}
      </div>
    </>
  );
}
