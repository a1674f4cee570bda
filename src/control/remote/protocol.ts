// What a running instrument and its clients say to each other, over the control socket or the panel's WebSocket.
import type { Direction } from "../../rack/ports.js";
import type { Preset } from "../../rack/preset-shape.js";
import type { Reply } from "../commands/command.js";
import type { Notice, Status } from "../instrument.js";

export interface PortAddress {
  /** "module.port" */
  readonly port: string;
  readonly direction: Direction;
}

/** What a client wants to be kept told of, beside the rack and the notices. Each replaces the one before. */
export interface Following {
  /** Between two `live` messages. */
  readonly interval_ms: number;
  readonly ports?: readonly PortAddress[] | undefined;
  /** The last `seconds` of a port, as `columns` pairs of lowest and highest sample. */
  readonly scope?: (PortAddress & { readonly seconds: number; readonly columns: number }) | undefined;
}

export type ClientMessage =
  | { readonly id: number; readonly command: unknown; readonly directory?: string | undefined }
  | { readonly follow: Following };

export interface Live {
  readonly status: Status;
  /** The latest value at each followed port, cables and routings included; `null` if it is gone. */
  readonly values: readonly (number | null)[];
  readonly scope?: readonly (readonly [low: number, high: number])[] | undefined;
}

export type ServerMessage =
  | { readonly id: number; readonly reply: Reply }
  | { readonly id: number; readonly error: string }
  /** Sent on following, and after changes, without the modules' saved state. `readPreset` makes it a patch again. */
  | { readonly rack: Preset; readonly page: number }
  | { readonly notice: Notice }
  | { readonly live: Live };
