import { EventEmitter } from "node:events";
import type { Reply } from "../../control/commands/command.js";
import type { Notice, Status } from "../../control/instrument.js";
import { Client } from "../../control/remote/client.js";
import type { Following, Live, PortAddress, ServerMessage } from "../../control/remote/protocol.js";
import { moduleLibrary } from "../../engine/catalog.js";
import { EMPTY_PATCH, type Patch } from "../../rack/patch.js";
import { readPreset } from "../../rack/preset.js";
import { messageOf, UserError } from "../../rack/problems.js";
import { ANY_SIZE } from "../common/editing.js";

const RETRY_MS = 500;
const LOADS_INTERVAL_MS = 2000;
/** What is left of a level after a second without a higher sample. */
const LEVEL_FALL = 0.02;

/** Shares of the block's deadline, by module and by type. */
export interface Loads {
  readonly modules: Readonly<Record<string, number>>;
  readonly types: Readonly<Record<string, number>>;
}

/** The latest sample at a port, and the size of the largest of late. */
export interface Reading {
  readonly value: number;
  readonly level: number;
}

const keyOf = ({ port, direction }: PortAddress): string => `${direction} ${port}`;

/** What is known of the running instrument, kept up to date. It connects again whenever the connection is lost. */
export class Link extends EventEmitter<{ update: []; notice: [notice: Notice] }> {
  patch: Patch = EMPTY_PATCH;
  /** The pot page that is showing, from 1. */
  page = 1;
  status: Status | undefined;
  trace: Live["scope"];
  loads: Loads = { modules: {}, types: {} };

  private client: Client | undefined;
  private wanted: Omit<Following, "interval_ms"> = {};
  /** Counts the requests to follow that are on their way, during which values belong to other ports. */
  private unconfirmed = 0;
  private readings = new Map<string, Reading>();
  private retry: NodeJS.Timeout | undefined;
  private loadsTimer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    private readonly home: string,
    private readonly intervalMs: number,
  ) {
    super();
  }

  get connected(): boolean {
    return this.client !== undefined;
  }

  /** Resolves once the rack is known. */
  async connect(): Promise<void> {
    const client = await Client.connect(this.home);
    if (this.closed) return client.close();
    this.client = client.on("message", (message) => this.receive(message)).on("close", () => this.lose());
    this.loadsTimer = setInterval(() => this.askLoads(), LOADS_INTERVAL_MS);
    await this.subscribe();
    this.askLoads();
  }

  execute(command: object): Promise<Reply> {
    if (this.client) return this.client.execute(command);
    return Promise.reject(new UserError("Not connected to the instrument, so nothing was changed."));
  }

  /** Says which ports are on show. */
  follow(wanted: Omit<Following, "interval_ms">): void {
    if (JSON.stringify(wanted) === JSON.stringify(this.wanted)) return;
    if (wanted.scope?.port !== this.wanted.scope?.port) this.trace = undefined;
    this.wanted = wanted;
    void this.subscribe();
  }

  reading(address: PortAddress): Reading | undefined {
    return this.readings.get(keyOf(address));
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.retry);
    clearInterval(this.loadsTimer);
    this.client?.close();
  }

  /** Messages arrive in order, so after the answer to a command the values are those of the ports just asked for. */
  private async subscribe(): Promise<void> {
    this.client?.follow({ interval_ms: this.intervalMs, ...this.wanted });
    this.unconfirmed++;
    await this.execute({ do: "status" }).catch(() => {});
    this.unconfirmed--;
  }

  private askLoads(): void {
    // Without an answer, the last figures stand.
    this.execute({ do: "loads" }).then(
      (reply) => {
        this.loads = reply as unknown as Loads;
      },
      () => {},
    );
  }

  private receive(message: ServerMessage): void {
    if ("notice" in message) this.emit("notice", message.notice);
    if ("live" in message) this.takeLive(message.live);
    if ("rack" in message) {
      this.page = message.page;
      try {
        this.patch = readPreset(message.rack, moduleLibrary(), ANY_SIZE);
      } catch (error) {
        const advice = "Cannot show the rack. If Golem Rack has been updated, restart the instrument and the editor.";
        this.patch = EMPTY_PATCH;
        this.emit("notice", { level: "error", message: `${advice} ${messageOf(error)}` });
      }
    }
    this.emit("update");
  }

  private takeLive({ status, values, scope }: Live): void {
    this.status = status;
    if (this.unconfirmed > 0) return;
    this.trace = scope;
    const fall = LEVEL_FALL ** (this.intervalMs / 1000);
    const before = this.readings;
    this.readings = new Map();
    for (const [index, key] of (this.wanted.ports ?? []).map(keyOf).entries()) {
      const value = values[index];
      if (typeof value !== "number") continue;
      this.readings.set(key, { value, level: Math.max(Math.abs(value), fall * (before.get(key)?.level ?? 0)) });
    }
  }

  private lose(): void {
    clearInterval(this.loadsTimer);
    this.client = this.trace = undefined;
    this.readings.clear();
    if (this.closed) return;
    this.emit("update");
    this.retry = setTimeout(() => {
      this.connect().then(
        () => this.connected && this.emit("notice", { level: "info", message: "Connected again." }),
        () => this.lose(),
      );
    }, RETRY_MS);
  }
}
