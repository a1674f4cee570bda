import { Background, Controls, type Node, ReactFlow, useReactFlow, useViewport } from "@xyflow/react";
import { type ReactNode, type RefObject, useEffect, useEffectEvent, useRef, useState } from "react";
import { refText } from "../../../../rack/patch.js";
import { portSpec } from "../../../../rack/ports.js";
import { outline } from "../../../common/outline.js";
import { isTyping, useEvent } from "../controls/hooks.js";
import { Inspector } from "../inspector/inspector.js";
import { ask, follow } from "../link/control.js";
import { usePatch, useRack } from "../link/store.js";
import { AddModule } from "./add-module.js";
import { remove } from "./edits.js";
import { Guide } from "./guide.js";
import { hasKnob, ModuleBox } from "./module-node.js";
import { PULLING, usePutDown } from "./pulling.js";
import { type LinkKind, moduleOf, select, useEditor } from "./state.js";
import { FIT, type LinkEdge, type ModuleNode, useGraph, useWiring } from "./use-graph.js";

const NODE_TYPES = { module: ModuleBox };
/** Further out than this, a module's rows cannot be read, and it shows its name instead. */
const FAR_ZOOM = 0.5;
const MOST_FOLLOWED = 4096;
const LOADS_AFTER_MS = 300;
/** The types of module are measured a few at each asking. */
const LOADS_INTERVAL_MS = 2000;
const MAKES: Record<LinkKind, string> = {
  cable: "A drag between jacks makes a cable, which carries the signal itself",
  routing: "A drag between jacks makes a routing, which moves a knob about its setting",
};

/** Asks for the values of the inputs that something drives, and for the loads once the rack has come to rest. */
function Readings(): null {
  const wiring = useWiring();
  const patch = usePatch();
  useEffect(() => {
    const driven = [...wiring.cables.map(({ to }) => to), ...outline(wiring).routes.map(({ target }) => target)];
    const names = new Set(driven.filter((ref) => hasKnob(portSpec(wiring, ref, "input"))).map(refText));
    follow({ ports: [...names].slice(0, MOST_FOLLOWED).map((port) => ({ port, direction: "input" })) });
  }, [wiring]);
  useEffect(() => () => follow({ ports: [] }), []);
  // biome-ignore lint/correctness/useExhaustiveDependencies: any change may move the loads
  useEffect(() => {
    const measure = async (): Promise<void> => {
      const answer = await ask({ do: "loads" });
      if ("reply" in answer) useRack.setState({ loads: answer.reply as ReturnType<typeof useRack.getState>["loads"] });
    };
    const timers = [setTimeout(measure, LOADS_AFTER_MS), setInterval(measure, LOADS_INTERVAL_MS)];
    return () => timers.forEach(clearTimeout);
  }, [patch]);
  return null;
}

/** Tells the style sheet the zoom, without drawing the modules again. */
function Zoomed({ children }: { children: ReactNode }): ReactNode {
  const { zoom } = useViewport();
  const style = { "--zoom": Math.max(0.05, Math.round(20 * zoom) / 20) } as Record<string, number>;
  return (
    <div className={zoom < FAR_ZOOM ? "zoomed far" : "zoomed"} style={style}>
      {children}
    </div>
  );
}

/** What is in the middle stays there when the window, or the inspector of a phone, changes the room. */
function useKeptCentre(canvas: RefObject<HTMLElement | null>): void {
  const flow = useReactFlow();
  const shift = useEffectEvent((right: number, down: number) => {
    const { x, y, zoom } = flow.getViewport();
    void flow.setViewport({ x: x + right, y: y + down, zoom });
  });
  useEffect(() => {
    let before: DOMRect | undefined;
    const observer = new ResizeObserver(([entry]) => {
      const now = entry?.contentRect;
      if (before && now) shift((now.width - before.width) / 2, (now.height - before.height) / 2);
      before = now;
    });
    if (canvas.current) observer.observe(canvas.current);
    return () => observer.disconnect();
  }, [canvas]);
}

function keepPlace(_: unknown, { id, position }: Node): void {
  useEditor.setState(({ places }) => ({ places: new Map(places).set(moduleOf(id), position), movedByHand: true }));
}

export function PatchView(): ReactNode {
  const canvas = useRef<HTMLDivElement>(null);
  const { nodes, edges, onNodesChange, tidy, showAll } = useGraph(() => canvas.current?.getBoundingClientRect());
  const makes = useEditor((state) => state.makes);
  const [adding, setAdding] = useState(false);
  const flow = useReactFlow();
  useKeptCentre(canvas);
  const putDown = usePutDown();
  const letGo = (): void => {
    putDown();
    select(undefined);
  };
  useEvent("keydown", (event) => {
    if (isTyping(event)) return;
    if (event.key === "Delete" || event.key === "Backspace") remove(useEditor.getState().selection);
    else if (event.key === "Escape") letGo();
  });
  const onNodeClick = ({ target }: { target: unknown }, node: ModuleNode): void => {
    if ((target as Element).closest(".knob, .react-flow__handle")) return;
    select({ kind: "module", id: node.data.id });
    if (flow.getZoom() >= FAR_ZOOM) return;
    // Two frames on, when the inspector has unfolded and the room that it leaves has been measured.
    const goThere = (): unknown => flow.fitView({ nodes: [node], maxZoom: 0.9, duration: 250 });
    requestAnimationFrame(() => requestAnimationFrame(goThere));
  };
  const rearrange = (): void => {
    tidy();
    showAll();
  };

  return (
    <>
      <div className="workbench">
        <div className="tools">
          <button type="button" className="primary" onClick={() => setAdding(true)}>
            + Add module
          </button>
          <span className="switch">
            {(["cable", "routing"] as const).map((kind) => (
              <button
                type="button"
                key={kind}
                title={MAKES[kind]}
                aria-pressed={kind === makes}
                onClick={() => useEditor.setState({ makes: kind })}
              >
                Drag {kind}s
              </button>
            ))}
          </span>
          <button type="button" title="Lay the modules out again, in the order of their signals" onClick={rearrange}>
            Tidy
          </button>
          <span className="key">
            {["audio", "cv", "gate", "spectrum", "routing"].map((type) => (
              <i key={type} className={type}>
                {type}
              </i>
            ))}
          </span>
        </div>
        <div ref={canvas} className="canvas">
          <Zoomed>
            <ReactFlow<ModuleNode, LinkEdge>
              {...PULLING}
              nodes={nodes}
              edges={edges}
              nodeTypes={NODE_TYPES}
              onNodesChange={onNodesChange}
              onNodeClick={onNodeClick}
              onNodeDragStop={keepPlace}
              onEdgeClick={(_, { data }) => select(data?.link)}
              onPaneClick={letGo}
              onInit={showAll}
              minZoom={FIT.minZoom}
              maxZoom={2}
              deleteKeyCode={null}
              selectionKeyCode={null}
              multiSelectionKeyCode={null}
              zoomOnDoubleClick={false}
              forceColorMode="dark"
            >
              <Background gap={26} />
              <Controls orientation="horizontal" showInteractive={false} fitViewOptions={FIT} />
            </ReactFlow>
          </Zoomed>
          <Guide add={() => setAdding(true)} />
        </div>
      </div>
      <Inspector />
      <Readings />
      {adding && <AddModule close={() => setAdding(false)} />}
    </>
  );
}
