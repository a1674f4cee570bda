// The blocks that modules share with the world outside the rack. They are static memory, which both instances see
// at the same address. Never keep one in a field: the collector would take it for an object.
import { BLOCK_BYTES, Block } from "../dsp/block";

export const CHANNELS: i32 = 2;

const CAPTURE = memory.data(CHANNELS * i32(BLOCK_BYTES), 16);
const MIX = memory.data(CHANNELS * i32(BLOCK_BYTES), 16);
const MASTER = memory.data(CHANNELS * i32(BLOCK_BYTES), 16);

/** What the sound device heard. */
export function captureBus(channel: i32): Block {
  return changetype<Block>(CAPTURE + usize(channel) * BLOCK_BYTES);
}

/** Where the running rack's Output modules add up. */
export function mixBus(channel: i32): Block {
  return changetype<Block>(MIX + usize(channel) * BLOCK_BYTES);
}

/** What the sound device plays. */
export function masterBus(channel: i32): Block {
  return changetype<Block>(MASTER + usize(channel) * BLOCK_BYTES);
}
