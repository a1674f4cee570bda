// What the control thread calls to make modules and plans. These allocate, so the audio thread calls none of them.
// Nothing is collected until the control thread asks, so a half-built plan needs no pins.
import { Block } from "../dsp/block";
import { blocksIn } from "../dsp/rate";
import { make } from "./factory";
import { Drive, Feed, Response } from "./feed";
import { History } from "./history";
import { Routing, Taper, Travel } from "./matrix";
import { Module } from "./module";
import { Plan } from "./plan";
import { Input, Port } from "./ports";
import { SpectrumOut } from "./spectrum";
import { SpectrumEcho } from "./spectrum-feed";
import { Step } from "./step";
import { Tape } from "./tape";
import { VoiceMode, VoicePool } from "./voice-pool";
import { VoiceSum } from "./voice-sum";
import { Combine, Conversion, Echo, Wire } from "./wire";

export function inputOf(module: Module, index: i32): Input {
  return module.inputs[index];
}

export function outputOf(module: Module, index: i32): Port {
  return module.outputs[index];
}

/** Only for a module that no published plan holds yet, as are `writeCell` and `restartModule`. */
export function presetInput(module: Module, index: i32, value: f32): void {
  module.inputs[index].jumpTo(value);
}

export function restartModule(module: Module, seed: u32): void {
  module.seed(seed);
  module.restart();
}

export function readCell(module: Module, index: i32): f64 {
  return module.cells[index].read();
}

export function writeCell(module: Module, index: i32, value: f64): void {
  module.cells[index].write(value);
}

export function faultsOf(module: Module): i32 {
  return module.faults;
}

export function newBlock(): Port {
  return new Port();
}

export function newHistory(size: i32): History {
  return new History(size);
}

export function samplesOf(history: History): usize {
  return changetype<usize>(history.samples);
}

export function newDrive(): Drive {
  return new Drive();
}

/** Returns a source that is `source` one block late. */
export function addEcho(drive: Drive, source: Block, rail: f32): Port {
  const echo: Echo = source instanceof SpectrumOut ? new SpectrumEcho(source as SpectrumOut) : new Echo(source, rail);
  drive.echoes.push(echo);
  return echo;
}

export function addWire(drive: Drive, source: Port, weight: f32, combine: Combine, conversion: Conversion): void {
  drive.wires.push(new Wire(source, weight, combine, conversion));
}

export function addRouting(
  drive: Drive,
  source: Block,
  gain: f32,
  offset: f32,
  depth: f32,
  curve: f32,
  scales: bool,
  bounded: bool,
): void {
  drive.routings.push(new Routing(source, gain, offset, depth, curve, scales, bounded));
}

export function newPlan(replaces: bool): Plan {
  return new Plan(replaces);
}

export function addStep(plan: Plan, module: Module, leaving: bool, waits: bool): Step {
  const step = new Step(module, leaving, waits);
  plan.steps.push(step);
  return step;
}

export function addFeed(
  plan: Plan,
  step: Step,
  input: Input,
  drive: Drive,
  before: Drive | null,
  min: f32,
  max: f32,
  taper: Taper,
  response: Response,
): void {
  plan.addFeed(step, new Feed(input, drive, new Travel(min, max, taper), response), before);
}

export function watchOutput(plan: Plan, step: Step, output: Port): void {
  plan.addOutlet(step, output);
}

export function sealPlan(plan: Plan): void {
  plan.seal();
}

export function addProbe(plan: Plan, port: Port, history: History): void {
  plan.addProbe(port, history);
}

export function newPool(count: i32): VoicePool {
  return new VoicePool(count);
}

export function joinVoice(module: Module, pool: VoicePool, voice: i32): void {
  module.groupVoice = pool.voices[voice];
}

export function addPool(
  plan: Plan,
  pool: VoicePool,
  mode: VoiceMode,
  channel: i32,
  glideSeconds: f32,
  tailSeconds: f32,
): void {
  plan.addPool(pool, { mode, channel, glideSeconds, tailBlocks: blocksIn(tailSeconds) });
}

export function newSum(pool: VoicePool, isGate: bool, keepsAwake: bool): VoiceSum {
  const sum = make<VoiceSum>();
  sum.pool = pool;
  sum.isGate = isGate;
  sum.keepsAwake = keepsAwake;
  return sum;
}

export function addToSum(sum: VoiceSum, source: Port): void {
  sum.sources.push(source);
}

/** Runs one step by itself, to time it. The audio thread must not be running. */
export function rehearseStep(step: Step, blocks: i32): void {
  const tape = new Tape([step]);
  step.module.prepare();
  tape.write();
  for (let i = 0; i < blocks; i++) tape.run();
}
