import { Random } from "../dsp/random";
import { configContent, configLength, configValue, declareItem, declareNumber, declareText } from "./host";
import { GateIn, Input, Port, Stepped, TRIGGER_SAMPLES, TriggerOut } from "./ports";
import { declareChoices, declareRange, Range } from "./range";
import { Cell, RandomCell, State } from "./state";
import { Voice, VoiceState } from "./voice";

export class About {
  /** The heading it is listed under, which is also its folder. */
  family: string = "";
  summary: string = "";
  /** It remembers sound (a filter, a delay, a ringing voice), which presets do not save. */
  holdsSound: bool = false;
}

/**
 * The base of every module. A subclass declares its ports, parameters, settings and state as fields, through the
 * methods below, and writes every sample of every patched output in `process`.
 *
 * The field initializers run on the control thread, and only they may allocate; `reset` follows them. A subclass has
 * no constructor, because AssemblyScript would then run its initializers before those of this class.
 */
export abstract class Module {
  /** In order of declaration, which is how the control thread finds them. */
  readonly inputs: Input[] = [];
  readonly outputs: Port[] = [];
  readonly cells: Cell[] = [];

  /** The voice that this copy belongs to, if it is in a voice group. */
  groupVoice: Voice | null = null;
  /**
   * Calls `process` for each module of its own type that is listed between two addresses. A virtual call would try each
   * type of the library in turn.
   */
  runner: (first: usize, end: usize) => void = (_first: usize, _end: usize): void => {};
  /** False while its voice is free. */
  awake: bool = true;
  /** Whether any resting value is on the move. */
  ramping: bool = false;
  /** Whether its resting values, cables and state are as its last turn left them. */
  calm: bool = false;
  /** How often it has put out a non-finite value. */
  faults: i32 = 0;

  /** Seeded from the preset's seed and the module's id, and saved with the module. */
  protected readonly random: Random;
  private readonly randomCell: RandomCell;

  constructor() {
    const random = new Random();
    this.random = random;
    this.randomCell = new RandomCell(random);
    this.addCell("random", this.randomCell, { max: u32.MAX_VALUE });
  }

  abstract about(): About;

  /** Computes one block. */
  abstract process(): void;

  /** Called between blocks, before the first and after every edit, when each port's `patched` is up to date. */
  configure(): void {}

  /** Returns everything but `state` fields to how it starts. */
  protected reset(): void {}

  /** Makes the module as good as new, keeping its parameters. */
  restart(): void {
    for (let i = 0; i < this.cells.length; i++) this.cells[i].reset();
    for (let i = 0; i < this.outputs.length; i++) {
      this.outputs[i].fill(0);
      this.outputs[i].held = 0;
    }
    this.calm = false;
    this.reset();
  }

  /** A restart for a voice's next note, which should not repeat the randomness of its first. */
  private wipe(): void {
    const random = this.random.state;
    this.restart();
    this.random.state = random;
  }

  seed(seed: u32): void {
    this.randomCell.seed = seed;
  }

  /** Comes before a block in which it may be ramping, or its voice may have changed. */
  @inline prepare(): void {
    if (this.ramping) this.advanceRamps();
    const voice = this.groupVoice;
    if (voice === null) return;
    if (voice.wiped) this.wipe();
    this.awake = voice.state !== VoiceState.Free;
  }

  /** Silences and resets it after an output that is not finite. Returns 1, for the count of faults. */
  fault(): i32 {
    this.faults++;
    this.restart();
    return 1;
  }

  /** Whether anything drives an input other than this one. For `configure`. */
  protected patchedBesides(input: Input): bool {
    for (let i = 0; i < this.inputs.length; i++) if (this.inputs[i].patched && this.inputs[i] !== input) return true;
    return false;
  }

  private advanceRamps(): void {
    let moving = false;
    this.calm = false;
    for (let i = 0; i < this.inputs.length; i++) if (this.inputs[i].advanceRamp()) moving = true;
    this.ramping = moving;
  }

  /** `follows` names an earlier input whose signal this one takes while it is unpatched. */
  protected audioIn(name: string, description: string, follows: string = ""): Input {
    const input = this.addInput(new Input(), "input", "audio", name, description);
    declareRange({ min: -1, open: true });
    declareText("follows", follows);
    return input;
  }

  protected cvIn(name: string, description: string, range: Range = {}): Input {
    const input = this.addInput(new Input(), "input", "cv", name, description);
    declareRange(range);
    return input;
  }

  protected gateIn(name: string, description: string): GateIn {
    const input = this.addInput(new GateIn(this.state<bool>(`${name}_high`)), "input", "gate", name, description);
    declareRange({});
    return input;
  }

  protected param(name: string, description: string, range: Range = {}): Input {
    const input = this.addInput(new Input(), "param", "cv", name, description);
    declareRange(range);
    return input;
  }

  protected integer(name: string, description: string, range: Range): Stepped {
    const input = this.addInput(new Stepped(), "param", "cv", name, description);
    declareRange(range);
    declareNumber("stepped", 1);
    return input;
  }

  protected choice(name: string, description: string, choices: string[], initial: i32 = 0): Stepped {
    const input = this.addInput(new Stepped(), "param", "cv", name, description);
    declareChoices(choices, initial);
    return input;
  }

  protected audioOut(name: string, description: string): Port {
    return this.addOutput(new Port(), "audio", name, description, { min: -1 });
  }

  protected cvOut(name: string, description: string, range: Range = {}): Port {
    return this.addOutput(new Port(), "cv", name, description, range);
  }

  /** A gate of any length; write it with `setBits`. */
  protected gateOut(name: string, description: string): Port {
    return this.addOutput(new Port(), "gate", name, description, {});
  }

  protected triggerOut(name: string, description: string): TriggerOut {
    const age = this.state<i32>(`${name}_age`, { min: -1, max: TRIGGER_SAMPLES });
    return this.addOutput(new TriggerOut(age), "gate", name, description, {});
  }

  /** A field that presets save. Its name and meaning are part of the preset format; loading checks its range. */
  protected state<T>(name: string, range: Range = {}): State<T> {
    const cell = new State<T>(range.initial as T);
    this.addCell(name, cell, range);
    return cell;
  }

  /** A number from the module's `config`, fixed for its life: what sizes its memory or widens its limits. */
  protected setting(name: string, description: string, range: Range, whole: bool = false): f64 {
    declareItem("config", "number", name, description);
    declareRange(range);
    declareNumber("stepped", f64(whole));
    return configLength(name) < 0 ? range.initial : configValue(name, 0);
  }

  protected choiceSetting(name: string, description: string, choices: string[], initial: i32 = 0): i32 {
    declareItem("config", "number", name, description);
    declareChoices(choices, initial);
    return configLength(name) < 0 ? initial : i32(configValue(name, 0));
  }

  /** Written `true` or `false` in a preset. */
  protected switchSetting(name: string, description: string, initial: bool): bool {
    return this.choiceSetting(name, description, ["off", "on"], i32(initial)) === 1;
  }

  /** A list of numbers, each within the range; empty if the `config` has none. */
  protected listSetting(name: string, description: string, range: Range): StaticArray<f32> {
    declareItem("config", "list", name, description);
    declareRange(range);
    const list = new StaticArray<f32>(max(0, configLength(name)));
    for (let i = 0; i < list.length; i++) list[i] = f32(configValue(name, i));
    return list;
  }

  /** The content of a file that `config` names, as the reader of its format leaves it; empty if it names none. */
  protected fileSetting(name: string, description: string, format: string): StaticArray<u8> {
    declareItem("config", "file", name, description);
    declareRange({});
    declareText("format", format);
    const content = new StaticArray<u8>(max(0, configLength(name)));
    if (content.length > 0) configContent(name, changetype<usize>(content));
    return content;
  }

  protected addInput<T extends Input>(input: T, role: string, type: string, name: string, description: string): T {
    declareItem(role, type, name, description);
    this.inputs.push(input);
    return input;
  }

  protected addOutput<T extends Port>(output: T, type: string, name: string, description: string, range: Range): T {
    declareItem("output", type, name, description);
    declareRange(range);
    this.outputs.push(output);
    return output;
  }

  private addCell(name: string, cell: Cell, range: Range): void {
    declareItem("state", "number", name, "");
    declareRange(range);
    this.cells.push(cell);
  }
}
