import type { Entity } from '../../core/entity/entity';
import { fail } from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import type { StartWatch } from '../derive/dependencies';
import { Derivation } from '../derive/derivation';
import { streamOf } from '../derive/derive';
import type { Derived } from '../derive/read';
import { Aggregator, sameSummary, type Count, type Summary } from './aggregator';
import { toViewCallback } from './callbacks';
import type { FromSource } from './row-source';
import { sourceOf, type ViewSource } from './source-of';

export type { Count, Summary };

/** Settings for `aggregate$`. The callbacks get what those of the source's `each` get, and must not write. */
export interface AggregateOptions<Values extends readonly unknown[], Group = unknown> {
  /** Gives a member's number. A member for which it gives `null` or `undefined` is only counted. */
  readonly of?: (entity: Entity, ...values: Values) => number | null | undefined;
  /** Gives the key of a member's group. Keys are told apart as those of a `Map` are. */
  readonly groupBy?: (entity: Entity, ...values: Values) => Group;
}

const NO_MEMBERS: Summary = { count: 0, sum: 0, mean: undefined, min: undefined, max: undefined };

/** A derived value: the summary of each group that has members. */
export function aggregate$<Values extends readonly unknown[], Group>(
  source: ViewSource<Values>,
  options: Required<AggregateOptions<FromSource<Values>, Group>>,
): Derived<ReadonlyMap<Group, Summary>>;
/** A derived value: the count of each group that has members. */
export function aggregate$<Values extends readonly unknown[], Group>(
  source: ViewSource<Values>,
  options: Required<Pick<AggregateOptions<FromSource<Values>, Group>, 'groupBy'>>,
): Derived<ReadonlyMap<Group, Count>>;
/** A derived value: the summary of all members. */
export function aggregate$<Values extends readonly unknown[]>(
  source: ViewSource<Values>,
  options: Required<Pick<AggregateOptions<FromSource<Values>>, 'of'>>,
): Derived<Summary>;
/**
 * A derived value: the count of the members of a query or a view. Each form emits on subscribe and
 * whenever a total differs, and completes when its source or the world is disposed.
 */
export function aggregate$(
  source: ViewSource<readonly unknown[]>,
  options?: { readonly of?: undefined; readonly groupBy?: undefined },
): Derived<Count>;
export function aggregate$(
  source: unknown,
  options: AggregateOptions<never> = {},
): Derived<unknown> {
  const { rows, bag } = sourceOf('aggregate', source);
  checkOptions('aggregate', options, ['of', 'groupBy']);
  const of = toViewCallback(options.of, 'aggregate', 'The of function of aggregate$');
  const groupBy = toViewCallback(
    options.groupBy,
    'group an aggregate',
    'The groupBy function of aggregate$',
  );

  // The aggregator is the one dependency, so it lives just as long as something listens.
  const startWatch: StartWatch<Aggregator> = (invalidate) => {
    const aggregator = new Aggregator(rows, { of, groupBy }, invalidate);
    return {
      watch: { value: aggregator, update: () => true },
      teardowns: [() => aggregator.dispose()],
    };
  };
  const derivation = new Derivation<Count | ReadonlyMap<unknown, Count>>(
    rows.store,
    (tracker) => {
      if (bag?.isDisposed)
        fail('DISPOSED', 'read an aggregate', 'its view is disposed', 'Make a new one');
      const summaries = tracker.use(['aggregator', undefined, rows], startWatch).read();
      return groupBy ? summaries : (summaries.get(undefined) ?? (of ? NO_MEMBERS : { count: 0 }));
    },
    (a, b) =>
      groupBy ? sameSummaries(a as Summaries, b as Summaries) : sameSummary(a as Count, b as Count),
  );
  return streamOf(derivation, bag);
}

type Summaries = ReadonlyMap<unknown, Count>;

function sameSummaries(a: Summaries, b: Summaries): boolean {
  if (a === b || a.size !== b.size) return a === b;
  for (const [key, summary] of a) {
    const other = b.get(key);
    if (!other || (other !== summary && !sameSummary(summary, other))) return false;
  }
  return true;
}
