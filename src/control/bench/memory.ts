const PAGE_BYTES = 65536;

/** The engine's memory has a fixed size, so what counts is how far up it has ever been written. */
export function highWaterBytes(memory: ArrayBufferLike): number {
  const zeros = Buffer.alloc(PAGE_BYTES);
  const pageBefore = (end: number): Uint8Array => new Uint8Array(memory, end - PAGE_BYTES, PAGE_BYTES);
  // The last page holds the allocator's end marker.
  let end = memory.byteLength - PAGE_BYTES;
  while (zeros.equals(pageBefore(end))) end -= PAGE_BYTES;
  return end - PAGE_BYTES + pageBefore(end).findLastIndex((byte) => byte !== 0) + 1;
}
