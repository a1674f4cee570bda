import * as v from "valibot";
import type { Scope } from "../../engine/engine.js";
import { withState } from "../../rack/edits.js";
import { printable } from "../../rack/names.js";
import { splitRef } from "../../rack/ports.js";
import { writePreset } from "../../rack/preset.js";
import { messageOf, UserError } from "../../rack/problems.js";
import { conform, list, number, oneOf, shape, text, whole } from "../../rack/shapes.js";
import type { Instrument, Notice } from "../instrument.js";
import type { Following, Live, ServerMessage } from "./protocol.js";
import { SCOPE_SAMPLES, trace } from "./trace.js";

/** One client's end, whatever carries it. */
export interface Channel {
  send(message: ServerMessage): void;
  /** Whether earlier messages are still queued. Updates are then skipped, so a slow client costs no memory. */
  readonly congested: boolean;
  /** Whether its commands may name files by path, and not only presets by name. */
  readonly reachesFiles: boolean;
}

/** A pot makes hundreds of changes a second; clients hear of the rack no more often than this. */
const RACK_INTERVAL_MS = 40;

const address = {
  port: v.pipe(text, v.regex(/^.+\../s, 'should be "module.port".')),
  direction: oneOf(["input", "output"]),
};
const followShape = shape({
  interval_ms: number(20, 60_000),
  ports: v.optional(v.pipe(list(shape(address)), v.maxLength(4096, "are too many to follow."))),
  scope: v.optional(shape({ ...address, seconds: number(0.0001, 60), columns: whole(1, 4096) })),
});
const requestShape = shape({ id: v.number(), command: v.unknown(), directory: v.optional(text) });

const short = (value: number): number => Number(value.toPrecision(5));

/** Serves one client: carries out its commands and keeps it up to date. */
export class Session {
  private following: Following | undefined;
  private scope: Scope | undefined;
  private liveTimer: NodeJS.Timeout | undefined;
  private rackTimer: NodeJS.Timeout | undefined;
  private rackIsStale = false;

  constructor(
    private readonly instrument: Instrument,
    private readonly channel: Channel,
  ) {}

  /** Takes one message, as JSON. Nothing in it can do more harm than earn an error. */
  receive(json: string): void {
    let id = 0;
    const fail = (error: unknown): void =>
      this.channel.send({ id, error: error instanceof UserError ? error.message : printable(messageOf(error)) });
    try {
      const message: unknown = JSON.parse(json);
      if (v.is(v.object({ follow: v.looseObject({}) }), message)) {
        this.follow(conform(followShape, message.follow, "What to follow"));
        return;
      }
      const request = conform(requestShape, message, "The message");
      id = request.id;
      const directory = this.channel.reachesFiles ? request.directory : undefined;
      let writing: Promise<void> | undefined;
      const reply = this.instrument.execute(request.command, { directory, defer: (work) => (writing = work) });
      const answer = (): void => {
        // A client that waits for the reply can then count on having the rack that it led to.
        this.sendRack();
        this.channel.send({ id, reply });
      };
      if (writing) writing.then(answer).catch(fail);
      else answer();
    } catch (error) {
      fail(error);
    }
  }

  close(): void {
    clearInterval(this.liveTimer);
    clearTimeout(this.rackTimer);
    this.scope?.close();
    this.instrument.off("change", this.onChange).off("notice", this.onNotice).pots.off("page", this.onChange);
  }

  private readonly onNotice = (notice: Notice): void => {
    if (!this.channel.congested) this.channel.send({ notice });
  };

  private readonly onChange = (): void => {
    this.rackIsStale = true;
    this.rackTimer ??= setTimeout(() => {
      this.rackTimer = undefined;
      if (this.channel.congested) this.onChange();
      else this.sendRack();
    }, RACK_INTERVAL_MS);
  };

  private sendRack(): void {
    if (!this.rackIsStale) return;
    this.rackIsStale = false;
    const { patch, pots } = this.instrument;
    this.channel.send({ rack: writePreset(withState(patch, () => ({}))), page: pots.index + 1 });
  }

  private follow(following: Following): void {
    const { instrument, following: before } = this;
    const { scope } = following;
    if (scope?.port !== before?.scope?.port || scope?.direction !== before?.scope?.direction) {
      this.scope?.close();
      this.scope = scope && instrument.engine.scope(splitRef(scope.port), scope.direction, SCOPE_SAMPLES);
    }
    this.following = following;
    if (!before) {
      instrument.on("change", this.onChange).on("notice", this.onNotice).pots.on("page", this.onChange);
      this.rackIsStale = true;
      this.sendRack();
    }
    const update = (): void => {
      if (!this.channel.congested) this.channel.send({ live: this.live(following) });
    };
    clearInterval(this.liveTimer);
    this.liveTimer = setInterval(update, following.interval_ms);
    update();
  }

  private live({ ports = [], scope }: Following): Live {
    const { engine } = this.instrument;
    const values = ports.map(({ port, direction }) => engine.valueAt(splitRef(port), direction));
    const columns = scope && this.scope && trace(this.scope.history, scope.seconds * engine.sampleRate, scope.columns);
    return {
      status: this.instrument.status(),
      values: values.map((value) => (value === undefined ? null : short(value))),
      scope: columns?.map(([low, high]) => [short(low), short(high)]),
    };
  }
}
