import { CHANNELS, masterBus } from "./buses";
import { Deck } from "./deck";
import { Governor } from "./governor";
import { clearJackOutputs, receiveJacks, sendJacks } from "./jacks";
import { Master } from "./master";
import { midi } from "./midi-bus";
import { midiSender } from "./midi-sender";
import { Module } from "./module";
import { Plan } from "./plan";
import { Message, RING_BYTES, Ring } from "./ring";
import { advanceFrame } from "./timebase";

/** What the control thread may ask for between plans. The same numbers are in src/engine/orders.ts. */
enum Order {
  /** Subject: a module. Frame: the index of its input. */
  RampInput,
  JumpInput,
  /** Frame: how many blocks to take. */
  Level,
  Fade,
}

export const ORDERS = memory.data(RING_BYTES, 64);
/** The plan that the control thread has published. The audio thread clears it once the one before is unused. */
export const MAILBOX = memory.data(4, 4);
/** Odd while a block is being computed, so that other threads can tell a consistent reading. */
export const SEQUENCE = memory.data(4, 4);
const PLAYER = memory.data(4, 4);

export function player(): Player {
  return load<Player>(PLAYER);
}

export function startPlayer(): void {
  store<usize>(PLAYER, __pin(changetype<usize>(new Player())));
}

/** Everything that the audio thread does in a block. */
export class Player {
  readonly deck: Deck = new Deck();
  readonly master: Master = new Master();
  readonly governor: Governor = new Governor();
  private changingOver: bool = false;

  process(): void {
    atomic.add<u32>(SEQUENCE, 1);
    // The mailbox is read first: any order about a module that its plan drops is then already in the ring.
    const published = atomic.load<usize>(MAILBOX);
    this.obeyOrders();
    if (published && !this.changingOver) {
      this.changingOver = true;
      this.deck.take(changetype<Plan>(published), this.master.heard);
      this.governor.forgive();
    }

    receiveJacks();
    midi().receive();
    for (let c = 0; c < CHANNELS; c++) masterBus(c).fill(0);
    this.master.setMuted(this.governor.overloaded);
    midiSender().muted = !this.master.heard;
    if (this.governor.admit(this.master.heard)) this.deck.run(this.governor.last);
    if (!this.master.heard) clearJackOutputs();
    this.deck.recordProbes();
    this.master.process();
    sendJacks();
    midiSender().finish();

    if (this.changingOver && this.deck.settled) {
      this.changingOver = false;
      atomic.store<usize>(MAILBOX, 0);
    }
    advanceFrame();
    atomic.add<u32>(SEQUENCE, 1);
  }

  private obeyOrders(): void {
    const orders = changetype<Ring>(ORDERS);
    for (let order = orders.peek(); order; order = orders.peek()) {
      this.obey(order);
      orders.drop();
    }
  }

  private obey(order: Message): void {
    if (order.kind === Order.Level) this.master.level.moveTo(order.value, order.frame);
    else if (order.kind === Order.Fade) this.master.fade.moveTo(order.value, order.frame);
    else {
      const module = changetype<Module>(usize(order.subject));
      const input = module.inputs[order.frame];
      module.calm = false;
      if (order.kind === Order.JumpInput) input.jumpTo(order.value);
      else {
        input.rampTo(order.value);
        module.ramping = true;
        this.deck.startRamps();
      }
    }
  }
}
