// What the control thread may read of the running player at any time.
import { History } from "./history";
import { MasterChannel } from "./master";
import { player } from "./player";
import { VoicePool } from "./voice-pool";

function channelAt(channel: i32): MasterChannel {
  return channel === 0 ? player().master.left : player().master.right;
}

export function masterHistory(channel: i32): History {
  return channelAt(channel).history;
}

export function masterMeter(channel: i32): f32 {
  return channelAt(channel).meter;
}

export function meanLoad(): f32 {
  return player().governor.load;
}

export function isOverloaded(): bool {
  return player().governor.overloaded;
}

export function overloadCount(): i32 {
  return player().governor.overloads;
}

export function faultCount(): i32 {
  return player().deck.faults;
}

export function dipCount(): i32 {
  return player().deck.dips;
}

export function newestVoice(pool: VoicePool): i32 {
  return pool.newest;
}

export function busyVoices(pool: VoicePool): i32 {
  return pool.busy;
}
