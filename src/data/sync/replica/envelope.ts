import type { Fields } from '../../../internal';
import { expectVersion, isFields, type DataCursor } from '../../codec';
import { FORMAT, VERSION } from '../patch';

/** Where a patch stands among the others. */
export interface Position {
  readonly stream: string;
  readonly sequence: number;
}

/** A patch whose position has been checked, but not its contents. */
export type Envelope = Position & Fields;

const HEADER_KEYS = ['format', 'version', 'stream', 'sequence'];
const FULL_STATE_KEYS = [...HEADER_KEYS, 'versions', 'added', 'resources', 'order'];
const CHANGE_KEYS = [...FULL_STATE_KEYS, 'changed', 'removed'];

/** Throws unless the input is a patch of a version that can be read. */
export function readEnvelope(input: unknown, cursor: DataCursor): Envelope {
  if (!isFields(input)) return cursor.expected('a patch, as an object,', input);
  const { format, version, stream, sequence } = input;
  if (format !== FORMAT) cursor.expected(`"${FORMAT}" as "format"`, format);
  cursor.path.push('version');
  expectVersion(version, VERSION, 'the patch', cursor);
  cursor.path.pop();
  if (typeof stream !== 'string') cursor.expected('a string as "stream"', stream);
  if (!Number.isSafeInteger(sequence) || (sequence as number) < 0)
    cursor.expected('a whole number as "sequence"', sequence);
  const keys = sequence === 0 ? FULL_STATE_KEYS : CHANGE_KEYS;
  for (const key in input) if (!keys.includes(key)) cursor.expected(`only ${keys.join(', ')}`, key);
  return input as Envelope;
}

/** Whether a patch is the next of the present stream, or the full state that starts another. */
export function follows({ stream, sequence }: Position, last: Position | undefined): boolean {
  return stream === last?.stream ? sequence === last.sequence + 1 : sequence === 0;
}
