import { Handle, type NodeProps, Position, useUpdateNodeInternals } from "@xyflow/react";
import { type CSSProperties, memo, type ReactNode, useEffect, useRef } from "react";
import type { PortSpec } from "../../../../rack/module-spec.js";
import { printable } from "../../../../rack/names.js";
import { refText, sameRef } from "../../../../rack/patch.js";
import { formatValue } from "../../../../rack/values.js";
import { groupOf } from "../../../../rack/voices.js";
import { percent } from "../../../common/editing.js";
import { outline } from "../../../common/outline.js";
import { Knob } from "../controls/knob.js";
import { setInput } from "../link/control.js";
import { useRack } from "../link/store.js";
import { select, useEditor } from "./state.js";
import type { ModuleNode } from "./use-graph.js";

/** From afar a name is made small enough to fit on a line, unless it is longer than this. */
const FAR_LETTERS = 14;

/** Audio, gate and spectrum inputs are only jacks. */
export const hasKnob = ({ type, direction, param }: PortSpec): boolean =>
  direction === "input" && (type === "cv" || param === true);

/** Where cables and routings have taken an input, if it has any. */
export const useModulated = (to: string): number | undefined => useRack(({ values }) => values.get(to) ?? undefined);

function Setting({ id, port }: { id: string; port: PortSpec }): ReactNode {
  const to = refText({ module: id, port: port.name });
  const value = useRack(({ patch }) => patch.modules.get(id)?.params[port.name] ?? port.default);
  const modulated = useModulated(to);
  return (
    <Knob spec={port} label={printable(to)} value={value} mark={modulated} set={(next) => setInput(to, next)}>
      {(shown) => (
        <output title={formatValue(port, shown)}>
          <span>{formatValue(port, shown)}</span>
          {modulated !== undefined && <em>{formatValue(port, modulated)}</em>}
        </output>
      )}
    </Knob>
  );
}

function Jack({ id, port: declared }: { id: string; port: PortSpec }): ReactNode {
  const { direction, name } = declared;
  // A module's `config` can widen a range without changing its shape.
  const port =
    useRack(({ patch }) => patch.modules.get(id)?.spec[`${direction}s`].find((p) => p.name === name)) ?? declared;
  const ref = { module: id, port: name };
  const offer = useEditor(({ pulling }) =>
    pulling?.direction === direction ? undefined : pulling?.offers.get(refText(ref)),
  );
  const isIdle = useEditor(({ pulling }) => pulling?.direction === direction && !sameRef(pulling.ref, ref));
  const isSelected = useEditor(
    ({ selection: s }) => s?.kind === "port" && s.direction === direction && sameRef(s.ref, ref),
  );
  const isInput = direction === "input";
  return (
    <div
      className={`port ${direction} ${port.type}${isSelected ? " chosen" : ""}`}
      data-port={refText(ref)}
      data-verdict={isIdle ? "no" : offer?.verdict}
      onPointerEnter={() => offer && useEditor.setState({ over: offer })}
      onPointerLeave={() => offer && useEditor.setState({ over: undefined })}
    >
      <Handle
        id={name}
        type={isInput ? "target" : "source"}
        position={isInput ? Position.Left : Position.Right}
        title={`${port.type} ${direction}: drag to patch`}
      />
      <button
        type="button"
        title={port.description}
        onClick={(event) => {
          event.stopPropagation();
          select({ kind: "port", ref, direction });
        }}
      >
        {name}
      </button>
      {hasKnob(port) && <Setting id={id} port={port} />}
    </div>
  );
}

export const ModuleBox = memo(function ModuleBox({
  id: nodeId,
  data: { id, shape },
}: NodeProps<ModuleNode>): ReactNode {
  const spec = useRack(({ patch }) => patch.modules.get(id)?.spec);
  const group = useRack(({ patch }) => groupOf(patch, id));
  const isHeard = useRack(({ patch }) => outline(patch).heard.has(id));
  const load = useRack(({ loads }) => (Object.hasOwn(loads.modules, id) ? loads.modules[id] : undefined));
  const isSelected = useEditor(({ selection }) => selection?.kind === "module" && selection.id === id);
  const measureJacks = useUpdateNodeInternals();
  const jacks = [...shape.inputs, ...shape.outputs].map(({ name }) => name).join();
  const measured = useRef(jacks);
  useEffect(() => {
    if (measured.current !== jacks) measureJacks(nodeId);
    measured.current = jacks;
  }, [jacks, nodeId, measureJacks]);
  if (!spec) return null;
  return (
    <div className={`module${isSelected ? " chosen" : ""}`} data-family={spec.family}>
      <header title={spec.summary}>
        <b>{printable(id)}</b>
        <small>
          <span>
            {spec.type}
            {group !== undefined && ` · voices: ${printable(group)}`}
          </span>
          <span title={isHeard ? "Its share of the time" : "Nothing leads from it to an output"}>
            {!isHeard ? "unheard" : load !== undefined && percent(load)}
          </span>
        </small>
      </header>
      {(["inputs", "outputs"] as const).map((side) => (
        <div key={side} className={side}>
          {shape[side].map((port) => (
            <Jack key={port.name} id={id} port={port} />
          ))}
        </div>
      ))}
      <div className="far-name" style={{ "--letters": Math.min(id.length, FAR_LETTERS) } as CSSProperties} aria-hidden>
        {printable(id)}
      </div>
    </div>
  );
});
