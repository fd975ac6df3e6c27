import type { DataCursor } from '../../codec';

/** Reads what `ByteWriter` wrote. Throws `INVALID_DATA` rather than read past the end. */
export class ByteReader {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #cursor: DataCursor;
  #position = 0;

  constructor(bytes: Uint8Array, cursor: DataCursor) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.#cursor = cursor;
  }

  get remaining(): number {
    return this.#bytes.length - this.#position;
  }

  uint(): number {
    let value = 0;
    for (let scale = 1; scale <= Number.MAX_SAFE_INTEGER; scale *= 0x80) {
      const byte = this.#bytes[this.#advance(1)];
      value += (byte % 0x80) * scale;
      if (byte < 0x80 && Number.isSafeInteger(value)) return value;
    }
    return this.refuse('a whole number is too large');
  }

  flagged(): { value: number; flag: boolean } {
    const both = this.uint();
    return { value: Math.floor(both / 2), flag: both % 2 === 1 };
  }

  /** A number of items that each take `itemSize` bytes at least, so it cannot exceed what is left. */
  count(itemSize = 1): number {
    const count = this.uint();
    this.#expectBytes(count * itemSize);
    return count;
  }

  /** A view of the next bytes, not a copy. */
  bytes(length: number): Uint8Array {
    const start = this.#advance(length);
    return this.#bytes.subarray(start, start + length);
  }

  fixed(width: number): number {
    const start = this.#advance(width);
    let value = 0;
    for (let i = width - 1; i >= 0; i--) value = value * 0x100 + this.#bytes[start + i];
    return value;
  }

  float32(): number {
    return this.#view.getFloat32(this.#advance(4), true);
  }

  float64(): number {
    return this.#view.getFloat64(this.#advance(8), true);
  }

  refuse(cause: string): never {
    const where = `${cause}, near byte ${this.#position}`;
    return this.#cursor.fail('INVALID_DATA', where, 'Pass patches on whole and unedited');
  }

  /** Passes over some bytes, and returns where they start. */
  #advance(length: number): number {
    this.#expectBytes(length);
    this.#position += length;
    return this.#position - length;
  }

  #expectBytes(length: number): void {
    if (length > this.remaining) this.refuse('the patch is cut short');
  }
}
