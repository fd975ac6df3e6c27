import { isObject, isPlain, reject } from '../../../internal';
import type { DataCursor } from '../../codec';
import { lineAndColumn, parseJson } from './syntax';

/** The most characters or bytes that are read, unless `maxSize` says otherwise. */
export const MAX_SIZE = 2 ** 28;

/** The one place where text and bytes become parsed JSON. What is parsed already passes through. */
export function readInput(input: unknown, cursor: DataCursor, maxSize = MAX_SIZE): unknown {
  const bytes = bytesOf(input);
  if (typeof input !== 'string' && !bytes) {
    if (Array.isArray(input) || (isObject(input) && isPlain(input))) return input;
    reject(cursor.operation, input, 'JSON text, its bytes, or parsed JSON');
  }
  const size = (bytes ?? (input as string)).length;
  if (size > maxSize) {
    const cause = `the input has ${size} ${bytes ? 'bytes' : 'characters'}, over the limit of ${maxSize}`;
    cursor.fail('TOO_LARGE', cause, 'Split it, or raise maxSize');
  }
  const text = bytes ? textOf(bytes, cursor) : (input as string);
  return parseJson(text.replace(/^\uFEFF+/, ''), cursor);
}

function bytesOf(input: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(input))
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  const isBuffer = Object.prototype.toString.call(input) === '[object ArrayBuffer]';
  return isBuffer ? new Uint8Array(input as ArrayBuffer) : undefined;
}

/** JSON starts with an ASCII character, so a zero byte marks UTF-16 even without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

function textOf(bytes: Uint8Array, cursor: DataCursor): string {
  const encoding = encodingOf(bytes);
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    return decoder.decode(bytes);
  } catch (cause) {
    const lossy = new TextDecoder(encoding).decode(bytes);
    const where = lineAndColumn(lossy, lossy.indexOf('\uFFFD'));
    return cursor.fail(
      'INVALID_DATA',
      `at ${where}, the bytes are not ${encoding.toUpperCase()}`,
      'Save the whole file as UTF-8',
      { cause },
    );
  }
}
