// Everything that players and their programs can do to an instrument, all at once and without a rest.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Simulator } from "../../../hw/sim/simulator.js";
import { moduleLibrary } from "../../engine/catalog.js";
import { addModule, connect, setGroup, withSeed } from "../../rack/edits.js";
import type { Patch } from "../../rack/patch.js";
import { UserError } from "../../rack/problems.js";
import { presetText } from "../files/preset-store.js";
import type { Instrument } from "../instrument.js";
import { BEND, CONTROLLER, NOTE_OFF, NOTE_ON } from "../midi/messages.js";
import type { Client } from "../remote/client.js";

const POTS = 8;
const HELD_NOTES = 12;
const MOD_WHEEL = 1;
const VOICE = { soak_keys: "MidiIn", soak_osc: "PlaitsOscillator", soak_envelope: "StagesEnvelope", soak_vca: "VCA" };
const VOICE_CABLES = [
  ["soak_keys.pitch", "soak_osc.pitch"],
  ["soak_keys.gate", "soak_envelope.gate"],
  ["soak_osc.out", "soak_vca.in"],
  ["soak_envelope.out", "soak_vca.cv"],
  ["soak_vca.out", "soak_out.in_l"],
] as const;

/** The rack with four voices beside it, for the storm's notes to play and steal. */
export function withVoices(rack: Patch): Patch {
  let patch = addModule(rack, moduleLibrary(), "soak_out", { type: "Output", params: { level: 0.1 } });
  for (const [id, type] of Object.entries(VOICE)) patch = addModule(patch, moduleLibrary(), id, { type });
  for (const [from, to] of VOICE_CABLES) patch = connect(patch, { from, to });
  return setGroup(patch, "soak", { modules: Object.keys(VOICE), count: 4 });
}

/** The edit of this number: in turn, every type of module is added, patched and removed, and every engine chosen. */
function editOf(count: number): object {
  const round = Math.floor(count / 8);
  const types = moduleLibrary().filter(({ outputs }) => outputs[0] && outputs[0].type !== "spectrum");
  const spec = types[round % types.length];
  const from = `soak_extra.${spec?.outputs[0]?.name}`;
  return [
    { do: "add", id: "soak_extra", type: spec?.type },
    { do: "connect", from, to: "soak_osc.morph", attenuation: 0.1 },
    { do: "route", from: "soak_envelope.out", to: "soak_osc.timbre", depth: 0.3 },
    { do: "set", to: "soak_osc.engine", value: round % 24 },
    { do: "undo" },
    { do: "redo" },
    { do: "unroute", from: "soak_envelope.out", to: "soak_osc.timbre" },
    { do: "remove", id: "soak_extra" },
  ][count % 8] as object;
}

/** Holds the thread, and makes garbage for it to collect. */
function hog(ms: number): void {
  for (const end = performance.now() + ms; performance.now() < end; ) JSON.parse(JSON.stringify(moduleLibrary()));
}

export class Storm {
  /** What the instrument really took. */
  readonly counts = { potMoves: 0, midiMessages: 0, edits: 0, refusals: 0, uploads: 0, loads: 0, busyMs: 0 };
  private readonly held: number[] = [];

  /** `file` holds `patch`, and is playing. */
  constructor(
    private readonly instrument: Instrument,
    private readonly simulator: Simulator,
    private readonly client: Client,
    private readonly rack: { readonly patch: Patch; readonly file: string },
  ) {
    instrument.pots.on("touch", () => this.counts.potMoves++);
    instrument.on("notice", ({ message }) => message.includes("with the changes") && this.counts.uploads++);
    instrument.on("change", (_patch, replaced) => replaced && this.counts.loads++);
  }

  /** Resolves once `isOver` has said so, and every key is up. */
  async rage(isOver: () => boolean): Promise<void> {
    const every = async (ms: number, act: (count: number) => unknown): Promise<void> => {
      let [count, due] = [0, performance.now() + ms];
      for (; !isOver(); await sleep(Math.min(ms, 100))) {
        if (performance.now() < due) continue;
        due = performance.now() + ms - 1;
        await act(count++);
      }
    };
    this.client.follow({
      interval_ms: 20,
      scope: { port: "soak_vca.out", direction: "output", seconds: 0.1, columns: 256 },
    });
    await Promise.all([
      every(5, () => this.sweepPots()),
      every(10, (count) => this.playNote(count)),
      every(100, (count) => this.send(editOf(count))),
      every(2000, (count) => this.upload(count)),
      every(3000, (count) => this.send({ do: "page", page: 1 + (count % Math.max(1, this.rack.patch.pages.length)) })),
      every(7000, () => this.send({ do: "load", preset: this.rack.file })),
      every(11_000, () =>
        this.send({ do: "save", preset: "copy" }).then(() => this.send({ do: "load", preset: this.rack.file })),
      ),
      every(200, (count) => this.keepBusy(count % 100 === 99 ? 1000 : 50)),
    ]);
    for (const note of this.held) this.instrument.midi.write([NOTE_OFF, note, 0]);
  }

  private sweepPots(): void {
    const seconds = performance.now() / 1000;
    for (let pot = 1; pot <= POTS; pot++) this.simulator.setPot(pot, 0.5 + 0.5 * Math.sin(seconds * (2 + pot)));
  }

  private playNote(count: number): void {
    const note = 36 + ((7 * count) % 60);
    const released = this.held.push(note) > HELD_NOTES ? this.held.shift() : undefined;
    const messages = [
      [NOTE_ON, note, 1 + (count % 127)],
      [CONTROLLER, MOD_WHEEL, count % 128],
      [BEND, 0, count % 128],
      ...(released === undefined ? [] : [[NOTE_OFF, released, 0]]),
    ];
    this.instrument.midi.write(messages.flat());
    this.counts.midiMessages += messages.length;
  }

  /** An upload or a load may take away what an edit was about. */
  private async send(command: object): Promise<void> {
    try {
      await this.client.execute(command);
      this.counts.edits++;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.counts.refusals++;
    }
  }

  /** Every third breaks off halfway. */
  private upload(count: number): Promise<void> {
    const { patch, file } = this.rack;
    const text = presetText(withSeed(patch, patch.seed + 1 + count), path.dirname(file));
    return fs.promises.writeFile(file, count % 3 === 2 ? text.slice(0, text.length / 2) : text);
  }

  private keepBusy(ms: number): void {
    hog(ms);
    this.counts.busyMs += ms;
  }
}
