// How large a module is drawn, and where.
import { Graph, layout } from "@dagrejs/dagre";
import type { Rect, XYPosition } from "@xyflow/react";
import type { Board } from "../../../../../hw/boards/board.js";
import type { PortSpec } from "../../../../rack/module-spec.js";
import { type Patch, refText } from "../../../../rack/patch.js";
import { outline } from "../../../common/outline.js";

/** These match styles/module.css. */
const HEAD = 44;
const ROW = 26;
const FOOT = 8;
const INPUTS_WIDTH = 212;
const KNOBS_END = 146;
const BARE_WIDTH = 150;
const GAP = 28;
const RANK_GAP = 70;
/** Beyond this, laying out by the cables would hold up the page for seconds. */
const MOST_LINKS = 600;

export interface Shape {
  readonly inputs: readonly PortSpec[];
  readonly outputs: readonly PortSpec[];
  readonly width: number;
  readonly height: number;
}

/** Of the modules that stand for the box's jacks, only the jacks that the board has or the rack uses are drawn. */
export function shapesOf(patch: Patch, board: Board | undefined): Map<string, Shape> {
  const links = [...patch.cables, ...outline(patch).routes.map(({ routing, target }) => ({ ...routing, to: target }))];
  const used = new Set(links.flatMap(({ from, to }) => [refText(from), refText(to)]));
  const isOnBoard = ({ name, direction }: PortSpec): boolean => {
    const [kind, number] = name.split("_");
    const side = direction === "output" ? "in" : "out";
    const jacks =
      kind === "pot" ? board?.pots : board?.[kind === "gate" ? (`gate_${side}` as const) : (`cv_${side}` as const)];
    return Number(number) <= (jacks?.length ?? 0);
  };
  return new Map(
    [...patch.modules].map(([id, { spec }]) => {
      const isShown = (port: PortSpec): boolean =>
        !spec.type.startsWith("Hardware") || isOnBoard(port) || used.has(`${id}.${port.name}`);
      const [inputs, outputs] = [spec.inputs.filter(isShown), spec.outputs.filter(isShown)];
      const outputsWidth = Math.max(0, ...outputs.map(({ name }) => 20 + 7 * name.length));
      const longestChoice = Math.max(0, ...inputs.flatMap(({ choices = [] }) => choices.map(({ length }) => length)));
      const inputsWidth = inputs.length > 0 ? Math.max(INPUTS_WIDTH, KNOBS_END + 6 * longestChoice) : 0;
      const width = Math.max(BARE_WIDTH, inputsWidth + outputsWidth);
      return [id, { inputs, outputs, width, height: HEAD + ROW * Math.max(inputs.length, outputs.length) + FOOT }];
    }),
  );
}

const overlap = (a: Rect, b: Rect): boolean =>
  a.x < b.x + b.width + GAP && b.x < a.x + a.width + GAP && a.y < b.y + b.height + GAP && b.y < a.y + a.height + GAP;

/** The nearest place to `centre` where a module covers none of the others. */
export function freePlace({ width, height }: Shape, centre: XYPosition, others: readonly Rect[]): XYPosition {
  for (let turn = 0; ; turn += 0.2) {
    const radius = 12 * turn;
    const x = centre.x - width / 2 + radius * Math.cos(turn);
    const y = centre.y - height / 2 + radius * Math.sin(turn);
    if (!others.some((other) => overlap({ x, y, width, height }, other))) return { x, y };
  }
}

/** Signals flow from left to right. Modules without a cable follow in rows: beside a small rack, or under a large. */
export function arrange(patch: Patch, shapes: ReadonlyMap<string, Shape>, rowWidth: number): Map<string, XYPosition> {
  const { modules, routes } = outline(patch);
  const links = [
    ...patch.cables.map(({ from, to, feedback }) => [from.module, to.module, feedback ? 1 : 3] as const),
    ...routes.map(({ routing, target }) => [routing.from.module, target.module, 1] as const),
  ].filter(([from, to]) => from !== to);
  const numbers = new Map(modules.map(([id], index) => [id, String(index)]));
  const linked = new Set(links.length > MOST_LINKS ? [] : links.flatMap((link) => [link[0], link[1]]));
  const places = new Map<string, XYPosition>();
  let [right, bottom] = [0, 0];

  if (linked.size > 0) {
    const graph = new Graph().setGraph({ rankdir: "LR", nodesep: GAP, edgesep: 4, ranksep: RANK_GAP });
    for (const id of linked) graph.setNode(numbers.get(id) as string, { ...(shapes.get(id) as Shape) });
    for (const [from, to, weight] of links.toReversed()) {
      graph.setEdge(numbers.get(from) as string, numbers.get(to) as string, { weight });
    }
    layout(graph);
    for (const id of linked) {
      const { x, y, width, height } = graph.node(numbers.get(id) as string) as Rect;
      places.set(id, { x: x - width / 2, y: y - height / 2 });
      right = Math.max(right, x + width / 2 + RANK_GAP);
      bottom = Math.max(bottom, y + height / 2 + GAP);
    }
  }

  const loose = modules.filter(([id]) => !linked.has(id));
  const end = Math.max(right, rowWidth, Math.sqrt(loose.length) * 1.5 * INPUTS_WIDTH);
  let [x, y] = [right, 0];
  // Where the sound leaves comes last, so that the first cable runs from left to right.
  for (const [id] of loose.toSorted(
    ([, a], [, b]) => Number(!a.spec.outputs.length) - Number(!b.spec.outputs.length),
  )) {
    const { width, height } = shapes.get(id) as Shape;
    if (x > 0 && x + width > end) [x, y] = [0, bottom];
    places.set(id, { x, y });
    x += width + RANK_GAP;
    bottom = Math.max(bottom, y + height + GAP);
  }
  return places;
}
