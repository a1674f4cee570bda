import { quote } from "../../rack/names.js";
import type { Choice, Notify } from "./choose.js";
import { type Connection, type Handover, STALL_MS } from "./device.js";
import { openNull } from "./null.js";
import type { Signals } from "./signals.js";
import { settlesWithin } from "./waiting.js";

const RETRY_MS = 500;
const CLOSE_MS = 1000;
/** A device is said to be back once it has played for this long, so that one which opens but never runs is said once. */
const PROVEN_MS = STALL_MS + 500;

export interface Stage {
  readonly signals: Signals;
  /** Moves the audio thread to a device, fading in. */
  playOn(handover: Handover): void;
  readonly notify: Notify;
}

/** Keeps the audio thread supplied with a device: it closes one that is lost, and tries until it opens again. */
export class Keeper {
  private connection: Connection | undefined;
  private readonly standIn = openNull();
  /** Whether the user was last told that there is no sound. */
  private missed: boolean;
  private changedAtMs = 0;
  private busy: Promise<void> | undefined;
  private retired = false;

  constructor(
    private readonly choice: Choice,
    private readonly stage: Stage,
  ) {
    this.connection = choice.connection;
    this.missed = !choice.connection;
  }

  /** What is being played on. */
  get current(): Connection {
    return this.connection ?? this.standIn;
  }

  get waitingFor(): string | null {
    return this.connection ? null : this.choice.wanted;
  }

  begin(): void {
    this.stage.playOn(this.current.handover);
  }

  /** Call several times a second, after `begin`. It never rejects. */
  check(nowMs: number): Promise<void> {
    this.busy ??= this.tend(nowMs).finally(() => {
      this.busy = undefined;
    });
    return this.busy;
  }

  /** No device is handed over after this. */
  retire(): void {
    this.retired = true;
  }

  /** Only when the audio thread has let go of the device. */
  async close(): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    if (connection) await settlesWithin(CLOSE_MS, connection.close());
  }

  private async tend(nowMs: number): Promise<void> {
    const { signals, notify } = this.stage;
    const sinceMs = nowMs - this.changedAtMs;
    if (!this.connection) {
      if (sinceMs < RETRY_MS) return;
      this.changedAtMs = nowMs;
      await this.reopen();
    } else if (signals.lost === signals.offered) {
      if (!this.missed)
        notify(
          "error",
          `The sound device ${quote(this.current.device)} is lost. The rack runs on, and will be heard when it returns.`,
        );
      this.missed = true;
      this.changedAtMs = nowMs;
      await this.close();
    } else if (this.missed && sinceMs >= PROVEN_MS) {
      this.missed = false;
      notify("info", `Playing on the sound device ${quote(this.current.device)}.`);
    }
  }

  private async reopen(): Promise<void> {
    // Why it is missing has been said once already.
    this.connection = await this.choice.reopen().catch(() => undefined);
    if (this.retired) await this.close();
    else if (this.connection) this.begin();
  }
}
