// What is known of the running instrument. Only messages from it change this; the page asks by sending commands.
import { create } from "zustand";
import type { Notice, Status } from "../../../../control/instrument.js";
import type { Live } from "../../../../control/remote/protocol.js";
import { EMPTY_PATCH, type Patch } from "../../../../rack/patch.js";
import type { Setup } from "../../protocol.js";

interface RackState {
  readonly connected: boolean;
  readonly setup?: Setup;
  readonly patch: Patch;
  /** The pot page that is showing, from 1. */
  readonly page: number;
  readonly status?: Status;
  /** The latest value at each followed input, by "module.port". */
  readonly values: ReadonlyMap<string, number | null | undefined>;
  readonly trace?: Live["scope"];
  /** Shares of the block's deadline. */
  readonly loads: { readonly modules: Record<string, number>; readonly types: Record<string, number> };
  readonly notices: readonly Notice[];
}

export const useRack = create<RackState>(() => ({
  connected: false,
  patch: EMPTY_PATCH,
  page: 1,
  values: new Map(),
  loads: { modules: {}, types: {} },
  notices: [],
}));

export const usePatch = (): Patch => useRack(({ patch }) => patch);

const MOST_NOTICES = 3;
/** An error may list lines to mend in a file, so it stays the longest. */
const SHOWN_MS: Record<Notice["level"], number> = { info: 3000, warn: 12_000, error: 60_000 };

export function dismiss(notice: Notice): void {
  useRack.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));
}

export function tell(level: Notice["level"], message: string): void {
  const notice = { level, message };
  const stays = (other: Notice): boolean => other.message !== message && other.level !== "info";
  useRack.setState(({ notices }) => ({ notices: [...notices.filter(stays), notice].slice(-MOST_NOTICES) }));
  setTimeout(() => dismiss(notice), SHOWN_MS[level]);
}
