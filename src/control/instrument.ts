import { EventEmitter } from "node:events";
import path from "node:path";
import type { Change, Engine, EngineStatus } from "../engine/engine.js";
import { withState } from "../rack/edits.js";
import { EMPTY_PATCH, type Patch } from "../rack/patch.js";
import { checkLimits } from "../rack/preset.js";
import { messageOf, refuse } from "../rack/problems.js";
import { CommandSet, type Context, type Reply } from "./commands/command.js";
import { editingCommands } from "./commands/editing.js";
import { pageCommands } from "./commands/pages.js";
import { presetCommands } from "./commands/presets.js";
import { settingsCommand } from "./commands/settings.js";
import { voiceCommands } from "./commands/voices.js";
import { type LoadedPreset, PresetStore, presetText } from "./files/preset-store.js";
import type { Settings } from "./files/settings.js";
import { saveInBackground } from "./files/versions.js";
import { midiCommands } from "./midi/commands.js";
import { MidiHub } from "./midi/hub.js";
import { Pots } from "./pots/pots.js";
import { UndoHistory } from "./undo-history.js";

/** Something that the player should know, in plain words. It reaches the log, the status and every screen. */
export interface Notice {
  readonly level: "info" | "warn" | "error";
  readonly message: string;
}

export interface Status extends EngineStatus {
  readonly preset: string;
  /** Whether the rack differs from what was last loaded or saved. */
  readonly edited: boolean;
  readonly sample_rate: number;
  readonly modules: number;
  /** The pot page that is showing, from 1. */
  readonly page: number;
  /** The latest warnings and errors, oldest first. */
  readonly notices: readonly Notice[];
  /** What the sound device, the board and other parts add. */
  readonly [field: string]: unknown;
}

export interface EditOptions extends Change {
  /** Names the control being turned, so that its steps are undone together. */
  readonly gesture?: string | false | undefined;
}

interface Events {
  /** The patch has changed; `replaced` if it is a new rack rather than an edit. */
  change: [patch: Patch, replaced: boolean];
  saved: [file: string, patch: Patch];
  /** The list of presets has changed. */
  presets: [];
  settings: [settings: Settings];
  notice: [notice: Notice];
  /** What a notice complained of has been mended. */
  withdrawn: [notice: Notice];
}

/** A point in the undo history. */
interface Moment {
  readonly patch: Patch;
  readonly file: string | undefined;
  /** Whether getting from here to the neighbouring moment replaces the rack. */
  readonly replace: boolean;
}

/** Has its say on a command that changed the rack from `before`. */
type Adviser = (before: Patch) => string | undefined;

const MOST_NOTICES = 8;

/** The rack that is playing, its undo history and its commands. Every interface is a view of one of these. */
export class Instrument extends EventEmitter<Events> {
  readonly commands = new CommandSet();

  readonly pots: Pots;
  readonly midi: MidiHub;

  private now: Moment = { patch: EMPTY_PATCH, file: undefined, replace: false };
  private unedited = EMPTY_PATCH;
  private readonly history = new UndoHistory<Moment>();
  private readonly notices: Notice[] = [];
  private readonly advisers: Adviser[] = [];
  private readonly reporters: (() => object)[] = [];

  constructor(
    readonly engine: Engine,
    readonly home: string,
    public settings: Settings,
  ) {
    super();
    this.setMaxListeners(0);

    this.pots = new Pots(this).setMaxListeners(0);
    this.midi = new MidiHub(this).setMaxListeners(0);
    this.commands.add(midiCommands);
    this.commands.add([...editingCommands, ...pageCommands, ...presetCommands, settingsCommand(), ...voiceCommands]);
  }

  /** With the limits as they are now. */
  get presets(): PresetStore {
    return new PresetStore(this.home, this.settings.limits);
  }

  get patch(): Patch {
    return this.now.patch;
  }

  /** The file that the rack was loaded from or last saved to. */
  get file(): string | undefined {
    return this.now.file;
  }

  /** Whether the rack differs from what was last loaded or saved. */
  get edited(): boolean {
    return this.patch !== this.unedited;
  }

  /** How much has been played, in seconds. Offline, this is the only clock. */
  get seconds(): number {
    return this.engine.jacks.timebase.frame / this.engine.sampleRate;
  }

  /** Carries out one command, or throws a `UserError` and changes nothing. */
  execute(input: unknown, context: Context = {}): Reply {
    const before = this.patch;
    const reply = this.commands.prepare(input)(this, context) ?? {};
    const advice = this.patch === before ? [] : this.advisers.flatMap((adviser) => adviser(before) ?? []);
    return advice.length === 0 ? reply : { ...reply, warnings: [...(reply.warnings ?? []), ...advice] };
  }

  /** As `execute`, but whatever the command writes to disk is waited for without holding up the pots. */
  async perform(input: unknown, context: Context = {}): Promise<Reply> {
    const writes: Promise<void>[] = [];
    const reply = this.execute(input, { ...context, defer: (writing) => writes.push(writing) });
    await Promise.all(writes);
    return reply;
  }

  /** Hands a write to a caller that waits for the disk. If there is none, its failure is a notice. */
  leave(writing: Promise<void>, { defer }: Context): void {
    if (defer) defer(writing);
    else writing.catch((error) => this.notify("error", messageOf(error)));
  }

  /** Changes the rack, as one step that can be undone. */
  edit(patch: Patch, { gesture, ...change }: EditOptions = {}): void {
    if (patch !== this.patch) this.advance(patch, this.file, change, gesture || undefined);
  }

  load({ patch, file, edited }: Omit<LoadedPreset, "warnings">, change: Change = { replace: true }): void {
    this.advance(patch, file, change, undefined, edited ? EMPTY_PATCH : patch);
  }

  /** The rack with what its modules hold at this moment. */
  snapshot(): Patch {
    const states = this.engine.snapshot();
    return withState(this.patch, (id) => states.get(id));
  }

  save(file: string, name = this.patch.name, defer?: Context["defer"]): void {
    const { patch, file: origin } = this;
    const snapshot = { ...this.snapshot(), name };
    const adopt = (): void => {
      const saved = { ...patch, name };
      // While the disk was busy, a pot may have moved, or another rack may have been loaded.
      if (this.file === origin && this.patch.name === patch.name) {
        this.unedited = saved;
        this.now = { ...this.now, patch: this.patch === patch ? saved : { ...this.patch, name }, file };
      }
      this.emit("saved", file, saved);
      this.emit("change", this.patch, false);
    };
    if (defer) defer(saveInBackground(file, presetText(snapshot, path.dirname(file))).then(adopt));
    else {
      this.presets.save(snapshot, file);
      adopt();
    }
  }

  /** If the rack came from this file, which has been deleted, it plays on as one that is not saved. */
  noteDeletion(file: string): void {
    this.emit("presets");
    if (file !== this.file) return;
    this.unedited = EMPTY_PATCH;
    this.emit("change", this.patch, false);
  }

  undo(): void {
    if (!this.travel("past")) refuse("There is nothing to undo.");
  }

  redo(): void {
    if (!this.travel("future")) refuse("There is nothing to redo.");
  }

  notify(level: Notice["level"], message: string): Notice {
    const notice = { level, message };
    if (level !== "info" && this.notices.push(notice) > MOST_NOTICES) this.notices.shift();
    this.emit("notice", notice);
    return notice;
  }

  /** Takes a notice out of the status. */
  withdraw(notice: Notice | undefined): void {
    if (!notice) return;
    if (this.notices.includes(notice)) this.notices.splice(this.notices.indexOf(notice), 1);
    this.emit("withdrawn", notice);
  }

  advise(adviser: Adviser): void {
    this.advisers.push(adviser);
  }

  /** Adds fields to the status. */
  report(reporter: () => object): void {
    this.reporters.push(reporter);
  }

  status(): Status {
    const own: Status = {
      preset: this.patch.name,
      edited: this.edited,
      sample_rate: this.engine.sampleRate,
      modules: this.patch.modules.size,
      page: this.pots.index + 1,
      ...this.engine.status(),
      notices: [...this.notices],
    };
    return Object.assign(own, ...this.reporters.map((reporter) => reporter()));
  }

  private advance(
    patch: Patch,
    file: string | undefined,
    change: Change,
    gesture?: string,
    unedited = this.unedited,
  ): void {
    const before = this.now;
    const replace = change.replace ?? false;
    checkLimits(patch, this.settings.limits);
    this.engine.apply(patch, change);
    // The silence before the first rack is nothing to go back to.
    if (before.patch !== EMPTY_PATCH || !replace) this.history.record({ ...before, replace }, gesture, this.seconds);
    this.now = { patch, file, replace };
    this.unedited = unedited;
    this.emit("change", patch, replace);
  }

  private travel(from: "past" | "future"): boolean {
    const moved = this.history.travel(from, (moment) => {
      const left = { ...this.now, replace: moment.replace };
      this.engine.apply(moment.patch, { replace: moment.replace });
      this.now = moment;
      return left;
    });
    if (moved) this.emit("change", this.patch, this.now.replace);
    return moved;
  }
}
