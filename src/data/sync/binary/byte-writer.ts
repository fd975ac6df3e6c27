const INITIAL_SIZE = 1024;
/** A buffer that grew beyond this is not kept for the next patch. */
const KEPT_SIZE = 1 << 20;
/** Seven bits of a safe integer go into each byte. */
const MAX_VARINT_SIZE = 8;

/** Appends to a buffer that grows. Numbers are little-endian. */
export class ByteWriter {
  #bytes = new Uint8Array(INITIAL_SIZE);
  #view = new DataView(this.#bytes.buffer);
  #length = 0;

  /** Returns a copy of what was written, and starts again. */
  take(): Uint8Array<ArrayBuffer> {
    const written = this.#bytes.slice(0, this.#length);
    this.#length = 0;
    if (this.#bytes.length > KEPT_SIZE) this.#resize(INITIAL_SIZE);
    return written;
  }

  /** A safe integer from 0, in seven bits to a byte. The top bit says that another byte follows. */
  uint(value: number): void {
    this.#reserve(MAX_VARINT_SIZE);
    let rest = value;
    while (rest >= 0x80) {
      this.#byte((rest % 0x80) + 0x80);
      rest = Math.floor(rest / 0x80);
    }
    this.#byte(rest);
  }

  /** A number from 0 and a flag, which becomes the lowest bit. */
  flagged(value: number, flag: boolean): void {
    this.uint(value * 2 + (flag ? 1 : 0));
  }

  bytes(bytes: ArrayLike<number>): void {
    this.#reserve(bytes.length);
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  /** A whole number from 0, in exactly `width` bytes. */
  fixed(value: number, width: number): void {
    this.#reserve(4);
    this.#view.setUint32(this.#length, value, true);
    this.#length += width;
  }

  float32(value: number): void {
    this.#reserve(4);
    this.#view.setFloat32(this.#length, value, true);
    this.#length += 4;
  }

  float64(value: number): void {
    this.#reserve(8);
    this.#view.setFloat64(this.#length, value, true);
    this.#length += 8;
  }

  #byte(value: number): void {
    this.#bytes[this.#length] = value;
    this.#length++;
  }

  #reserve(count: number): void {
    const needed = this.#length + count;
    if (needed > this.#bytes.length) this.#resize(needed * 2);
  }

  #resize(size: number): void {
    const bytes = new Uint8Array(size);
    bytes.set(this.#bytes.subarray(0, this.#length));
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }
}
