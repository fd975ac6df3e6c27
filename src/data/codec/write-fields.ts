import { accessorsOf, isObject, type Fields } from '../../internal';

/** Writes stored fields to a blank, so that the order of its setters makes no difference. */
export function writeFields(blank: object, fields: Fields): void {
  const accessors = accessorsOf(blank);
  if (accessors.length === 0) {
    for (const key in fields) writeField(blank, key, fields[key]);
    return;
  }
  const keys = Object.keys(fields);
  const plainKeys = keys.filter((key) => !accessors.includes(key));
  const setterKeys = keys.filter((key) => accessors.includes(key));
  // Plain fields are written first, since setters may read them, and last, since setters may round them.
  for (const key of plainKeys) writeField(blank, key, fields[key]);
  callSetters(blank as Fields, setterKeys, fields);
  for (const key of plainKeys) writeField(blank, key, fields[key]);
}

function writeField(blank: object, key: string, value: unknown): void {
  try {
    (blank as Fields)[key] = value;
  } catch (error) {
    // An own getter computes its value again, and a constant may have the right value already.
    const property = Object.getOwnPropertyDescriptor(blank, key);
    const isComputed = property?.get !== undefined && property.set === undefined;
    if (!isComputed && !Object.is((blank as Fields)[key], value)) throw error;
  }
}

/** A setter may clamp or refuse a value by a property that is set later, so such a setter is called again. */
function callSetters(blank: Fields, keys: readonly string[], fields: Fields): void {
  const errors = new Map<string, unknown>();
  const isUnsettled = (key: string): boolean =>
    errors.has(key) || (!isObject(fields[key]) && !Object.is(blank[key], fields[key]));
  let pending = keys;
  for (let turn = 0; turn < keys.length && pending.length > 0; turn++) {
    errors.clear();
    for (const key of pending) {
      try {
        blank[key] = fields[key];
      } catch (error) {
        errors.set(key, error);
      }
    }
    pending = keys.filter(isUnsettled);
  }
  for (const error of errors.values()) throw error;
}
