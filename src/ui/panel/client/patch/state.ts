// What the patch view is doing, which is this page's own business and no part of the rack.
import type { XYPosition } from "@xyflow/react";
import { create } from "zustand";
import type { Offer } from "../../../../rack/offers.js";
import type { PortRef } from "../../../../rack/patch.js";
import type { Direction } from "../../../../rack/ports.js";

export type LinkKind = "cable" | "routing";

export interface Port {
  readonly ref: PortRef;
  readonly direction: Direction;
}

export interface Link {
  readonly kind: LinkKind;
  readonly from: PortRef;
  readonly to: PortRef;
}

export type Selection = Link | ({ readonly kind: "port" } & Port) | { readonly kind: "module"; readonly id: string };

export const TABS = ["Details", "Modules", "Routings", "Pots", "Voices"] as const;

interface EditorState {
  readonly selection: Selection | undefined;
  /** On a narrow screen the inspector is folded away while no tab is chosen. */
  readonly tab: (typeof TABS)[number] | undefined;
  /** What a drag between two jacks makes. */
  readonly makes: LinkKind;
  /** While a cable is in the hand: where it starts, where it may go, by "module.port", and the jack that it is over. */
  readonly pulling: (Port & { readonly offers: ReadonlyMap<string, Offer> }) | undefined;
  readonly over: Offer | undefined;
  /** Where the modules lie, by id, and the name of the rack that this is for. */
  readonly places: ReadonlyMap<string, XYPosition>;
  readonly placedRack: string | undefined;
  readonly movedByHand: boolean;
}

export const useEditor = create<EditorState>(() => ({
  selection: undefined,
  tab: undefined,
  makes: "cable",
  pulling: undefined,
  over: undefined,
  places: new Map(),
  placedRack: undefined,
  movedByHand: false,
}));

export const select = (selection: Selection | undefined): void =>
  useEditor.setState({ selection, tab: selection && "Details" });

/** The graph library puts ids into CSS selectors, and a module's id may hold any character. */
export const nodeIdOf = (module: string): string => `m${module.replace(/[^a-z0-9]/gi, (c) => `_${c.charCodeAt(0)}_`)}`;

export const moduleOf = (nodeId: string): string =>
  nodeId.slice(1).replace(/_(\d+)_/g, (_, code) => String.fromCharCode(Number(code)));
