// The only file that imports cborg, which builds tables as it loads. The build gives this file a chunk of
// its own, so that a bundler can drop cborg from a program that has no binary patches.
import { decode, encode } from 'cborg';

/** Keys keep their own order. */
export function toCbor(value: unknown): Uint8Array {
  return encode(value, { mapSorter: undefined });
}

/** The decoder grows its arrays item by item, so a false length allocates nothing. */
export function fromCbor(bytes: Uint8Array): unknown {
  return decode(bytes, { strictUtf8: true, rejectDuplicateMapKeys: true });
}
