import { isObject, warnIfPromise } from '../../internal';
import type { DataCursor } from './data-cursor';
import type { RegisteredType } from './registered-type';

/** What the `validate` function of a Standard Schema returns. */
interface ValidationResult {
  readonly value?: unknown;
  readonly issues?: readonly {
    readonly message: string;
    readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
  }[];
}

/** Brings data from the version that it was stored at to the registered one. */
export function migrate(
  registered: RegisteredType,
  data: unknown,
  storedVersion: number,
  cursor: DataCursor,
): unknown {
  for (let version = storedVersion + 1; version <= registered.version; version++) {
    const step = registered.options.migrations?.[version];
    if (!step) {
      cursor.fail(
        'INVALID_DATA',
        `${registered.name} was stored at version ${storedVersion}, and has no migration to ${version}`,
        'Add one to the registry',
      );
    }
    const old = data;
    // A migration that returns nothing has edited its argument.
    const result = cursor.attempt('INVALID_DATA', `the migration to ${version}`, () =>
      step(old as never),
    );
    data =
      warnIfPromise(result, `The migration of ${registered.name} to version ${version}`) ?? old;
  }
  return data;
}

/** Gives the output of the type's schema, or throws its first issue. */
export function validate(registered: RegisteredType, data: unknown, cursor: DataCursor): unknown {
  const standard = registered.options.schema!['~standard'];
  const outcome = cursor.attempt('INVALID_DATA', 'the schema', () => standard.validate(data));
  if (!isObject(outcome) || 'then' in outcome) {
    // An asynchronous result comes too late, and must not surface as an unhandled rejection.
    Promise.resolve(outcome).catch(() => undefined);
    cursor.fail(
      'INVALID_ARGUMENT',
      `the schema of ${registered.name} gave no answer at once`,
      'Use a synchronous schema',
    );
  }
  const { value, issues } = outcome as ValidationResult;
  if (!issues) return value;
  for (const step of issues[0]?.path ?? []) {
    const key = isObject(step) ? step.key : step;
    cursor.path.push(typeof key === 'number' ? key : String(key));
  }
  cursor.fail('INVALID_DATA', `the schema says "${issues[0]?.message}"`, 'Correct the data');
}
