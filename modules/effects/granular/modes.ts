import { Block } from "../../dsp/block";
import { clamp } from "../../dsp/math";
import { Random } from "../../dsp/random";
import { blocksIn } from "../../dsp/rate";
import { Tape } from "../../dsp/tape";
import { Grains } from "./grains";
import { LoopingDelay } from "./looping-delay";
import { Controls, Player } from "./player";
import { Spectral } from "./spectral";
import { Stretch } from "./stretch";

export enum Mode {
  Granular,
  Stretch,
  LoopingDelay,
  Spectral,
}
const MODES: i32 = 4;

/** Long enough for grains or frames to build up under the old mode. */
const CROSSFADE_SECONDS: f32 = 0.1;

/** The four modes, of which only those that can be heard run. */
export class Modes {
  readonly left: Block = new Block();
  readonly right: Block = new Block();
  private readonly players: StaticArray<Player> = new StaticArray<Player>(MODES);
  private readonly fadingLeft: Block = new Block();
  private readonly fadingRight: Block = new Block();
  private readonly fade: Block = new Block();
  private readonly fadeStep: f32 = 1 / f32(blocksIn(CROSSFADE_SECONDS));
  private started: bool = false;

  constructor(tape: Tape, controls: Controls, random: Random) {
    this.players[Mode.Granular] = new Grains(tape, controls, random);
    this.players[Mode.Stretch] = new Stretch(tape, controls, random);
    this.players[Mode.LoopingDelay] = new LoopingDelay(tape, controls, random);
    this.players[Mode.Spectral] = new Spectral(tape, controls, random);
  }

  reset(): void {
    for (let n = 0; n < MODES; n++) this.players[n].level = 0;
    this.started = false;
  }

  render(mode: i32): void {
    this.left.fill(0);
    this.right.fill(0);
    // The chosen one goes first, so that when it is at full level it can write straight to the output.
    for (let n = 0; n < MODES; n++) {
      const player = this.players[(mode + n) % MODES];
      const before = player.level;
      if (before === 0 && n > 0) continue;
      if (before === 0) player.reset();
      player.level = this.started ? clamp(before + (n ? -this.fadeStep : this.fadeStep), 0, 1) : 1;
      if (n === 0 && (before === 1 || !this.started)) player.render(this.left, this.right);
      else this.addFading(player, before);
    }
    this.started = true;
  }

  private addFading(player: Player, before: f32): void {
    this.fadingLeft.fill(0);
    this.fadingRight.fill(0);
    player.render(this.fadingLeft, this.fadingRight);
    this.fade.ramp(equalPower(before), equalPower(player.level));
    this.left.addProduct(this.fadingLeft, this.fade);
    this.right.addProduct(this.fadingRight, this.fade);
  }
}

/** The gain of one side of a crossfade between unrelated sounds: nearly a quarter sine, and exact at both ends. */
export function equalPower(share: f32): f32 {
  return share * (1.5 - 0.5 * share * share);
}
