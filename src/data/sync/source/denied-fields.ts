import type { Json } from '../../codec';
import { isJsonObject, sameJson } from '../json';
import { EncodedPart } from './encoded-part';

/** A subclass's fields, with `undefined` wherever they hold a component of the entity that is denied. */
export function withoutDeniedComponents(
  fields: EncodedPart,
  isDenied: (name: string) => boolean,
): EncodedPart {
  const hide = (json: Json): Json => {
    if (Array.isArray(json)) return json.map(hide);
    if (!isJsonObject(json)) return json;
    if (typeof json.$component === 'string' && isDenied(json.$component))
      return { $undefined: true };
    return Object.fromEntries(Object.entries(json).map(([key, value]) => [key, hide(value)]));
  };
  const shown = hide(fields.json);
  return sameJson(shown, fields.json) ? fields : new EncodedPart(shown, fields.facts);
}
