// A few characters, such as `{}`, can become many bytes, so a prefab's length says little of the
// heap that each use takes. The sizes here are rounded up from those of 64-bit V8.
import { isObject, type Fields } from '../../../internal';
import { isIndex, type InferredSchema, type TypeTable } from '../../codec';
import { MAX_NESTING } from './syntax';

const BYTES = {
  part: 200,
  link: 800,
  object: 64,
  field: 16,
  /** An object with many fields is a hash table, as a `Set` and a `Map` are. */
  tableEntry: 64,
  item: 12,
  boxedNumber: 16,
  /** A `Map`, a typed array, a `URL`, an entity or a class instance, while it is empty. */
  builtIn: 400,
};
const MAX_FIELDS_WITHOUT_TABLE = 16;
/** An object reserves an item for each index that its numeric keys skip, up to this many. */
const MAX_RESERVED_GAP = 1024;

/** About how many bytes one entity made from this data takes. */
export function estimateMemory(data: Fields, typeTable: TypeTable): number {
  let bytes = 0;
  for (const [name, json] of Object.entries(data)) {
    if (name === '$comment') continue;
    const registered = typeTable.find(name);
    const linkCount = Array.isArray(json) ? json.length : 1;
    bytes += registered?.sort === 'relation' ? linkCount * BYTES.link : BYTES.part;
    bytes += estimateValue(json, registered?.inferredForData, 0);
  }
  return bytes;
}

function estimateValue(json: unknown, inferred: InferredSchema | undefined, depth: number): number {
  if (typeof json === 'number') return json === (json | 0) ? 0 : BYTES.boxedNumber;
  // All uses share a string. Data that is too deep is refused when it is read.
  if (!isObject(json) || depth > MAX_NESTING) return 0;
  const isBuiltIn = inferred !== undefined && !inferred.hasFields && inferred.sort !== 'array';
  let bytes = isBuiltIn ? BYTES.builtIn : BYTES.object;
  if (Array.isArray(json)) {
    bytes += json.length * (inferred?.sort === 'Set' ? BYTES.tableEntry : BYTES.item);
    for (const item of json) bytes += estimateValue(item, undefined, depth + 1);
    return bytes;
  }
  const fields = Object.entries(json as Fields);
  let lastIndex = 0;
  for (const [key, field] of fields) {
    bytes += fields.length > MAX_FIELDS_WITHOUT_TABLE ? BYTES.tableEntry : BYTES.field;
    bytes += estimateValue(field, inferred?.ofField(key), depth + 1);
    if (key[0] === '$') bytes += estimateTag(field);
    if (!isIndex(key)) continue;
    if (key === fields[0][0]) bytes += BYTES.part;
    bytes += BYTES.item * Math.min(Number(key) - lastIndex, MAX_RESERVED_GAP);
    lastIndex = Number(key);
  }
  return bytes;
}

function estimateTag(content: unknown): number {
  if (typeof content === 'string') return BYTES.builtIn + 2 * content.length;
  return BYTES.builtIn + (Array.isArray(content) ? content.length * BYTES.tableEntry : 0);
}
