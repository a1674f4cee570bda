import { printable, quote } from "../../rack/names.js";
import { readPotTarget } from "../../rack/pages.js";
import { type PotTarget, refText, sameRef } from "../../rack/patch.js";
import { messageOf, refuse, UserError } from "../../rack/problems.js";
import type { Instrument } from "../instrument.js";
import { Grips } from "../pots/grips.js";
import { type Binding, BindingsFile } from "./bindings-file.js";
import { Learner } from "./learner.js";

type Controller = Pick<Binding, "channel" | "cc">;
type Wanted = Omit<Binding, keyof Controller>;

const sameController = (a: Controller, b: Controller): boolean => a.channel === b.channel && a.cc === b.cc;
const describeController = ({ channel, cc }: Controller): string => `Controller ${cc} of channel ${channel}`;

/** Lets MIDI controllers turn parameters as pots do. A binding acts in every rack that has its target. */
export class Bindings {
  private bindings: readonly Binding[] = [];
  private wanted: Wanted | undefined;
  private store: BindingsFile | undefined;
  private readonly learner = new Learner();
  private readonly grips = new Grips();
  private readonly positions = new Map<string, number>();
  /** What each binding means in this rack, if anything. */
  private targets = new WeakMap<Binding, PotTarget | undefined>();
  private turning = false;

  constructor(private readonly instrument: Instrument) {
    instrument.on("change", (_patch, replaced) => {
      if (!this.turning) this.targets = new WeakMap();
      if (replaced) this.wanted = undefined;
    });
  }

  /** The port that is waiting for a controller to be moved. */
  get learning(): string | null {
    return this.wanted?.to ?? null;
  }

  /** Reads the stored bindings, and stores every change from now on. A render does neither. */
  open(): void {
    this.store = new BindingsFile(this.instrument.home);
    this.bindings = this.store.read();
    for (const { to, min, max } of this.bindings) {
      if (!this.resolve({ to }) || this.resolve({ to, min, max })) continue;
      const cause = `The "min" or "max" for ${quote(to)} is not a value that it takes. Mend it, or learn it anew.`;
      this.instrument.notify("warn", `${printable(this.store.file)}: ${cause}`);
    }
  }

  list(): (Binding & { active: boolean })[] {
    return this.bindings.map((binding) => ({ ...binding, active: this.targetOf(binding) !== undefined }));
  }

  learn(wanted: Wanted | undefined): void {
    this.wanted = wanted && this.checked(wanted);
    this.learner.arm();
  }

  /** Takes the place of the target's binding, and of the controller's in this rack. Returns what to tell the player. */
  bind(controller: Controller, wanted: Wanted): string {
    const binding = { ...controller, ...this.checked(wanted) };
    const replaced = (other: Binding): boolean =>
      other.to === binding.to || (sameController(other, binding) && this.targetOf(other) !== undefined);
    this.change([...this.bindings.filter((other) => !replaced(other)), binding]);
    this.wanted = undefined;
    return `${describeController(binding)} now turns ${quote(binding.to)}.`;
  }

  unbind(to: string): void {
    const ref = this.resolve({ to })?.to;
    const kept = this.bindings.filter((binding) => {
      const target = this.targetOf(binding);
      return binding.to !== to && !(ref && target && sameRef(ref, target.to));
    });
    if (kept.length === this.bindings.length) refuse(`No controller turns ${quote(to)}.`, "to");
    this.change(kept);
  }

  hear(controller: Controller, value: number, seconds: number): void {
    const { instrument, wanted } = this;
    const moved = this.learner.hear(controller.channel, controller.cc, value, seconds);
    if (moved && wanted && this.resolve(wanted)) instrument.notify("info", this.bind(controller, wanted));

    const name = describeController(controller);
    const position = value / 127;
    // Its first message only tells where it stands.
    const from = this.positions.get(name) ?? position;
    this.positions.set(name, position);
    const targets = this.bindings.flatMap(
      (binding) => (sameController(binding, controller) && this.targetOf(binding)) || [],
    );
    const patch = this.grips.turn(instrument.patch, targets, instrument.settings.pickup, from, position);
    this.turning = true;
    try {
      instrument.edit(patch, { gesture: name });
    } finally {
      this.turning = false;
    }
  }

  private checked(wanted: Wanted): Wanted {
    return { ...wanted, to: refText(readPotTarget(this.instrument.patch, wanted).to) };
  }

  private targetOf(binding: Binding): PotTarget | undefined {
    if (!this.targets.has(binding)) this.targets.set(binding, this.resolve(binding));
    return this.targets.get(binding);
  }

  private resolve(wanted: Wanted): PotTarget | undefined {
    try {
      return readPotTarget(this.instrument.patch, wanted);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return undefined;
    }
  }

  private change(bindings: readonly Binding[]): void {
    this.bindings = bindings;
    this.store
      ?.write(bindings)
      .catch((error) => this.instrument.notify("error", `${messageOf(error)} The MIDI bindings last until a restart.`));
  }
}
