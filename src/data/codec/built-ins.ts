// devalue turns built-in values into text and back. Its own layout stays in this file: the format
// has one tag per built-in, which would outlive a change of library.
import { stringify, unflatten } from 'devalue';
import type { Json } from './types';

/** The tags of typed arrays and `DataView`, which are stored as the base64 text of their bytes. */
const VIEW_TAGS = new Set([
  'DataView',
  'Int8Array',
  'Uint8Array',
  'Uint8ClampedArray',
  'Int16Array',
  'Uint16Array',
  'Float16Array',
  'Int32Array',
  'Uint32Array',
  'Float32Array',
  'Float64Array',
  'BigInt64Array',
  'BigUint64Array',
]);
const OTHER_TAGS = new Set(['ArrayBuffer', 'BigInt', 'Date', 'RegExp', 'URL', 'URLSearchParams']);

/** Parsing a BigInt takes more than linear time, so its digits are limited. */
const BIGINT = /^-?\d{1,10000}$/;
/** Only forms that mean the same moment on every machine. */
const DATE =
  /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(?:Z|([+-]\d\d):?(\d\d)))?$/;

/** Whether a tag, such as `Date`, is that of a built-in which is stored as text. */
export function isBuiltIn(tag: string): boolean {
  return VIEW_TAGS.has(tag) || OTHER_TAGS.has(tag);
}

/** The text for a built-in value. Throws if reading would refuse it. */
export function builtInToText(tag: string, value: unknown): Json {
  if (ArrayBuffer.isView(value)) {
    // Only the bytes in view: the rest of the buffer may be somebody else's.
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    return builtInToText('ArrayBuffer', bytes.slice().buffer);
  }
  const [[, text, flags = '']] = JSON.parse(stringify(value)) as string[][];
  if (tag === 'BigInt' && !BIGINT.test(text)) throw new RangeError('over 10,000 digits');
  return tag === 'RegExp' ? `/${text}/${flags}` : text;
}

/** The built-in value for a text, or nothing if the text is not one. */
export function builtInFromText(tag: string, text: unknown): unknown {
  if (typeof text !== 'string' || !isWellFormed(tag, text)) return undefined;
  if (tag === 'Date') return dateFromText(text);
  try {
    return unflatten(toDevalueNodes(tag, text));
  } catch {
    return undefined;
  }
}

function toDevalueNodes(tag: string, text: string): unknown[] {
  if (VIEW_TAGS.has(tag))
    return [
      [tag, 1],
      ['ArrayBuffer', text],
    ];
  if (tag !== 'RegExp') return [[tag, text]];
  const lastSlash = text.lastIndexOf('/');
  return [[tag, text.slice(1, lastSlash), text.slice(lastSlash + 1)]];
}

function isWellFormed(tag: string, text: string): boolean {
  if (tag === 'BigInt') return BIGINT.test(text);
  if (tag === 'RegExp') return text.startsWith('/') && text.lastIndexOf('/') > 0;
  if (tag !== 'ArrayBuffer' && !VIEW_TAGS.has(tag)) return true;
  return text.length % 4 === 0 && !/[^A-Za-z\d+/]/.test(text.replace(/==?$/, ''));
}

/** The empty text is an invalid date, as devalue writes one. */
function dateFromText(text: string): Date | undefined {
  if (text === '') return new Date(NaN);
  const [, day, time = '00:00', hours, minutes] = DATE.exec(text) ?? [];
  const date = new Date(`${day}T${time}${hours ? `${hours}:${minutes}` : 'Z'}`);
  // Some engines take 30 February for a day in March.
  const exists = day && new Date(day).getUTCDate() === Number(day.slice(-2));
  return exists && !Number.isNaN(date.getTime()) ? date : undefined;
}
