// A cable on its way from one jack to another, dragged or clicked.
import {
  type Connection,
  type Edge,
  type OnConnectEnd,
  type OnConnectStart,
  type ReactFlowProps,
  useReactFlowStoreApi,
} from "@xyflow/react";
import { useEffect } from "react";
import type { Offer } from "../../../../rack/offers.js";
import { refText } from "../../../../rack/patch.js";
import { useRack } from "../link/store.js";
import { join, offersFor } from "./edits.js";
import { moduleOf, useEditor } from "./state.js";

const start: OnConnectStart = (_, { nodeId, handleId, handleType }) => {
  const ref = { module: moduleOf(nodeId ?? ""), port: handleId ?? "" };
  const direction = handleType === "source" ? "output" : "input";
  const offers = offersFor(useRack.getState().patch, useEditor.getState().makes, { ref, direction });
  useEditor.setState({
    pulling: { ref, direction, offers: new Map(offers.map((offer) => [refText(offer.ref), offer])) },
  });
};

function offerOf({ source, sourceHandle, target, targetHandle }: Connection | Edge): Offer | undefined {
  const { pulling } = useEditor.getState();
  const [node, port] = pulling?.direction === "output" ? [target, targetHandle] : [source, sourceHandle];
  return pulling?.offers.get(`${moduleOf(node)}.${port}`);
}

/** A cable may be dropped anywhere on a jack's row. One that is refused there says why. */
function offerUnder(event: MouseEvent | TouchEvent): Offer | undefined {
  const { pulling } = useEditor.getState();
  const { clientX = 0, clientY = 0 } = ("changedTouches" in event ? event.changedTouches[0] : event) ?? {};
  const row = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>("[data-port]");
  return row && pulling && !row.classList.contains(pulling.direction)
    ? pulling.offers.get(row.dataset.port ?? "")
    : undefined;
}

const dropCable = (): void => useEditor.setState({ pulling: undefined, over: undefined });

function plug(offer: Offer | undefined): void {
  if (offer) void join(useEditor.getState().makes, offer);
  dropCable();
}

const end: OnConnectEnd = (event) => plug(offerUnder(event));

/** Props for the graph. A cable that it accepts has been plugged by the time that the drag ends. */
export const PULLING = {
  onConnectStart: start,
  onClickConnectStart: start,
  isValidConnection: (connection) => (offerOf(connection)?.verdict ?? "no") !== "no",
  onConnect: (connection) => plug(offerOf(connection)),
  onConnectEnd: end,
  onClickConnectEnd: end,
  // Less than half a row, so that a cable never snaps to the neighbour of a jack that refuses it.
  connectionRadius: 13,
} satisfies ReactFlowProps;

/** Returns what puts down a cable that was picked up by a click. The graph library may also do so by itself. */
export function usePutDown(): () => void {
  const { connectionStore } = useReactFlowStoreApi();
  useEffect(() => {
    const unsubscribe = connectionStore.subscribe((now, before) => {
      if (before.connectionClickStartHandle && !now.connectionClickStartHandle) dropCable();
    });
    return () => {
      unsubscribe();
      dropCable();
    };
  }, [connectionStore]);
  return () => connectionStore.setState({ connectionClickStartHandle: null });
}
