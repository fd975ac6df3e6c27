import { isFields, truncate, type Json } from '../../codec';
import type { ByteReader } from './byte-reader';
import type { ByteWriter } from './byte-writer';
import { fromCbor, toCbor } from './cbor';

/** The first byte of a value says how the rest is written. */
const CBOR = 0;
const JSON_TEXT = 1;

const LONE_SURROGATE = /\p{Surrogate}/u;

/** CBOR, unless a string has a lone surrogate. UTF-8 would lose that, and JSON text escapes it. */
export function encodeValue(json: Json): Uint8Array {
  const isText = hasLoneSurrogate(json);
  const body = isText ? new TextEncoder().encode(JSON.stringify(json)) : toCbor(json);
  const bytes = new Uint8Array(body.length + 1);
  bytes[0] = isText ? JSON_TEXT : CBOR;
  bytes.set(body, 1);
  return bytes;
}

/** Writes what `encodeValue` gave. */
export function writeValue(writer: ByteWriter, bytes: Uint8Array): void {
  writer.uint(bytes.length);
  writer.bytes(bytes);
}

export function readValue(reader: ByteReader): Json {
  const bytes = reader.bytes(reader.count());
  try {
    const value = decodeValue(bytes);
    if (isJson(value)) return value;
  } catch (error) {
    // A value that is nested too deeply for the stack ends here too.
    reader.refuse(`a value cannot be read (${truncate((error as Error).message)})`);
  }
  return reader.refuse('a value is not plain data');
}

function decodeValue(bytes: Uint8Array): unknown {
  const body = bytes.subarray(1);
  if (bytes[0] === CBOR) return fromCbor(body);
  if (bytes[0] === JSON_TEXT)
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body));
  throw new Error('its encoding is unknown');
}

function hasLoneSurrogate(json: Json): boolean {
  if (typeof json === 'string') return LONE_SURROGATE.test(json);
  if (typeof json !== 'object' || json === null) return false;
  if (Array.isArray(json)) return json.some(hasLoneSurrogate);
  return Object.keys(json).some((key) => hasLoneSurrogate(key) || hasLoneSurrogate(json[key]));
}

function isJson(value: unknown): value is Json {
  if (Array.isArray(value)) return value.every(isJson);
  if (isFields(value)) return Object.values(value).every(isJson);
  if (typeof value === 'number') return Number.isFinite(value);
  return value === null || typeof value === 'string' || typeof value === 'boolean';
}
