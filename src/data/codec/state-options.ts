import type { ComponentType } from '../../index';
import { fail } from '../../internal';
import { truncate, type DataCursor } from './data-cursor';
import type { TypeOptions } from './types';

/** The options of a set of states, with the `encode` and `decode` that store a state as its name. */
export function withStateCodec(
  name: string,
  options: TypeOptions,
  states: ReadonlyMap<string, object>,
): TypeOptions {
  if (options.encode !== undefined || options.decode !== undefined || options.omit !== undefined) {
    fail(
      'INVALID_ARGUMENT',
      `register ${name}`,
      'a state is stored as its name',
      'Leave out encode, decode and omit',
    );
  }
  const namesByState = new Map([...states].map(([stateName, state]) => [state, stateName]));
  return {
    ...options,
    encode: (state) => namesByState.get(state),
    // The decoder calls `rejectState` if this finds nothing.
    decode: (data: unknown) => findState(states, data)!,
  };
}

/** The name under which the `During` tags of a set are stored. */
export function duringNameOf(name: string): string {
  return `During(${name})`;
}

/** The `During` tags of a set are stored as its states are, with the same migrations. */
export function duringOptionsOf(options: TypeOptions, during: ComponentType): TypeOptions {
  return { ...options, type: during, formerNames: options.formerNames?.map(duringNameOf) };
}

/** Like a stored name of a type, the name of a state is read in any letter case. */
function findState(states: ReadonlyMap<string, object>, data: unknown): object | undefined {
  if (typeof data !== 'string') return undefined;
  if (states.has(data)) return states.get(data);
  const alike = [...states].filter(([name]) => fold(name) === fold(data));
  return alike.length === 1 ? alike[0][1] : undefined;
}

/** Editors differ in whether they write an accented letter as one character or as two. */
function fold(name: string): string {
  return name.normalize().toLowerCase();
}

/** Throws for stored data that names no state of a set. */
export function rejectState(
  name: string,
  states: ReadonlyMap<string, object>,
  data: unknown,
  cursor: DataCursor,
): never {
  if (typeof data !== 'string') cursor.expected('the name of a state', data);
  cursor.fail(
    'INVALID_DATA',
    `"${truncate(data)}" is no state of ${name}, which has ${[...states.keys()].join(', ')}`,
    'Correct the name, or add a migration that renames it',
  );
}
