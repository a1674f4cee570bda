// Keeps the graph library's nodes and edges in step with the rack.
import {
  type Edge,
  getViewportForBounds,
  type Node,
  type OnNodesChange,
  useNodesState,
  useReactFlow,
} from "@xyflow/react";
import { useEffect, useEffectEvent, useMemo } from "react";
import { printable } from "../../../../rack/names.js";
import { type Patch, type PortRef, refText } from "../../../../rack/patch.js";
import { portSpec } from "../../../../rack/ports.js";
import { cableNotes, routingNotes } from "../../../common/editing.js";
import { outline } from "../../../common/outline.js";
import { useRack } from "../link/store.js";
import { keyOf } from "./edits.js";
import { arrange, freePlace, type Shape, shapesOf } from "./layout.js";
import { type Link, nodeIdOf, useEditor } from "./state.js";

export type ModuleNode = Node<{ id: string; shape: Shape }, "module">;
export type LinkEdge = Edge<{ link: Link }>;

/** A rack of up to this many is laid out afresh at each change. In a larger one, that would lose one's place. */
const SMALL_RACK = 6;
export const FIT = { padding: "20px", minZoom: 0.03, maxZoom: 1.1 } as const;

function edgesOf(patch: Patch, selected: string | undefined, focus: string | undefined): LinkEdge[] {
  const edge = (link: Link, to: PortRef, style: string, notes: string): LinkEdge => {
    const isFocused = focus === link.from.module || focus === to.module;
    return {
      id: nodeIdOf(keyOf(link) + refText(to)),
      source: nodeIdOf(link.from.module),
      sourceHandle: link.from.port,
      target: nodeIdOf(to.module),
      targetHandle: to.port,
      className: focus === undefined || isFocused ? style : `${style} aside`,
      selected: keyOf(link) === selected,
      label: notes || undefined,
      ariaLabel: printable(`${link.kind} from ${refText(link.from)} to ${refText(to)}`),
      data: { link },
    };
  };
  return [
    ...outline(patch).routes.map(({ routing, target }) =>
      edge({ kind: "routing", ...routing }, target, "routing", routingNotes(routing)),
    ),
    ...patch.cables.map((cable) =>
      edge({ kind: "cable", ...cable }, cable.to, portSpec(patch, cable.from, "output").type, cableNotes(cable)),
    ),
  ];
}

interface Graph {
  readonly nodes: ModuleNode[];
  readonly edges: LinkEdge[];
  readonly onNodesChange: OnNodesChange<ModuleNode>;
  tidy(): void;
  /** Brings the whole rack into view. */
  showAll(): void;
}

/** The rack as of its last change of shape. Turning a knob leaves this as it is. */
export function useWiring(): Patch {
  const wiring = useRack(({ patch }) =>
    JSON.stringify([patch.name, [...patch.modules].map(([id, { spec }]) => [id, spec.type])]),
  );
  const cables = useRack(({ patch }) => patch.cables);
  const routings = useRack(({ patch }) => patch.routings);
  // biome-ignore lint/correctness/useExhaustiveDependencies: these say when to look at the rack again
  return useMemo(() => useRack.getState().patch, [wiring, cables, routings]);
}

export function useGraph(canvas: () => DOMRect | undefined): Graph {
  const patch = useWiring();
  const board = useRack(({ setup }) => setup?.board);
  const selection = useEditor((state) => state.selection);
  const [nodes, setNodes, onNodesChange] = useNodesState<ModuleNode>([]);
  const flow = useReactFlow();
  const shapes = useMemo(() => shapesOf(patch, board), [patch, board]);

  const show = (): void => {
    const { places } = useEditor.getState();
    setNodes((before) => {
      const known = new Map(before.map((node) => [node.data.id, node]));
      return [...shapes].map(([id, shape]) => ({
        ...known.get(id),
        id: nodeIdOf(id),
        type: "module",
        position: places.get(id) ?? { x: 0, y: 0 },
        width: shape.width,
        height: shape.height,
        data: { id, shape },
      }));
    });
  };
  // From the places and shapes, which are known before the library has drawn and measured the modules.
  const showAll = (): void => {
    const boxes = [...useEditor.getState().places].map(([id, place]) => ({
      width: 0,
      height: 0,
      ...shapes.get(id),
      ...place,
    }));
    const room = canvas();
    if (!room || boxes.length === 0) return;
    const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
    const width = Math.max(...boxes.map((box) => box.x + box.width)) - x;
    const height = Math.max(...boxes.map((box) => box.y + box.height)) - y;
    const { minZoom, maxZoom, padding } = FIT;
    void flow.setViewport(
      getViewportForBounds({ x, y, width, height }, room.width, room.height, minZoom, maxZoom, padding),
    );
  };
  const tidy = (): void => {
    const places = arrange(patch, shapes, canvas()?.width ?? 0);
    const isSame = JSON.stringify([...places]) === JSON.stringify([...useEditor.getState().places]);
    useEditor.setState({ places, placedRack: patch.name, movedByHand: false });
    show();
    if (!isSame) showAll();
  };
  const update = useEffectEvent((now: ReadonlyMap<string, Shape>): void => {
    const { places: before, placedRack, movedByHand } = useEditor.getState();
    const fresh = [...now].filter(([id]) => !before.has(id));
    const isAnotherRack = fresh.length > 1 || (placedRack !== patch.name && now.size !== before.size);
    if (isAnotherRack || (now.size <= SMALL_RACK && !movedByHand)) {
      tidy();
      return;
    }
    const places = new Map([...before].filter(([id]) => now.has(id)));
    const { x = 0, y = 0, width = 0, height = 0 } = canvas() ?? {};
    for (const [id, shape] of fresh) {
      const others = [...places].map(([other, place]) => ({ ...(now.get(other) as Shape), ...place }));
      places.set(id, freePlace(shape, flow.screenToFlowPosition({ x: x + width / 2, y: y + height / 2 }), others));
    }
    useEditor.setState({ places, placedRack: patch.name });
    show();
  });
  useEffect(() => update(shapes), [shapes]);

  const selected = selection && "from" in selection ? keyOf(selection) : undefined;
  const focus = selection?.kind === "module" && patch.modules.has(selection.id) ? selection.id : undefined;
  const edges = useMemo(() => edgesOf(patch, selected, focus), [patch, selected, focus]);
  return { nodes, edges, onNodesChange, tidy, showAll };
}
