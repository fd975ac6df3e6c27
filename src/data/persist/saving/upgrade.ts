import { isObject, warnIfPromise } from '../../../internal';
import type { Entry } from './entry';
import type { Place } from './place';

interface Outcome {
  readonly value?: unknown;
  readonly issues?: readonly {
    readonly message: string;
    readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
  }[];
}

/** Brings data from the version that it was stored at to the registered one. */
export function migrate(entry: Entry, data: unknown, from: number, place: Place): unknown {
  for (let version = from + 1; version <= entry.version; version++) {
    const step = entry.options.migrations?.[version];
    if (!step) {
      place.fail(
        'INVALID_DATA',
        `${entry.name} was stored at version ${from}, and has no migration to ${version}`,
        'Add one to the registry',
      );
    }
    const old = data;
    // A migration that returns nothing has edited its argument.
    const result = place.attempt('INVALID_DATA', `the migration to ${version}`, () =>
      step(old as never),
    );
    data = warnIfPromise(result, `The migration of ${entry.name} to version ${version}`) ?? old;
  }
  return data;
}

/** Gives the output of the type's schema, or throws its first issue. */
export function validate(entry: Entry, data: unknown, place: Place): unknown {
  const standard = entry.options.schema!['~standard'];
  const outcome = place.attempt('INVALID_DATA', 'the schema', () => standard.validate(data));
  if (!isObject(outcome) || 'then' in outcome) {
    // Its verdict is of no use now, and must not surface as an unhandled rejection.
    Promise.resolve(outcome).catch(() => undefined);
    place.fail(
      'INVALID_ARGUMENT',
      `the schema of ${entry.name} gave no answer at once`,
      'Use a synchronous schema',
    );
  }
  const { value, issues } = outcome as Outcome;
  if (!issues) return value;
  for (const step of issues[0]?.path ?? []) {
    const key = isObject(step) ? step.key : step;
    place.path.push(typeof key === 'number' ? key : String(key));
  }
  place.fail('INVALID_DATA', `the schema says "${issues[0]?.message}"`, 'Correct the data');
}
