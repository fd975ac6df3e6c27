import fc from 'fast-check';
import { typeNames } from '../naive/kinds';
import type { TermSpec } from '../naive/query';
import type { Command, Simulation } from '../simulation';

export type Weighted = fc.WeightedArbitrary<Command>;

/** Defines a command with random arguments. It prints as `name{arguments}` in a counterexample. */
export function command<Args>(
  name: string,
  weight: number,
  args: { [Key in keyof Args]: fc.Arbitrary<Args[Key]> },
  run: (simulation: Simulation, args: Args) => void,
): Weighted {
  const arbitrary = fc.record<Args>(args, { noNullPrototype: true }).map((values) => ({
    run(simulation: Simulation) {
      simulation.count(name);
      if (simulation.depth.handler > 0) simulation.count(`${name} in a handler`);
      run(simulation, values as Args);
    },
    [fc.toStringMethod]: () => name + fc.stringify(values),
  }));
  return { weight, arbitrary };
}

/** Chooses among things that exist only once the program runs. */
export const pick = <T>(items: readonly T[], index: number): T | undefined =>
  items[index % items.length];

export const index = fc.nat(11);
/** Few numbers, so that a field is often set to what it is, or back to what it was. */
export const amount = fc.nat(2);
export const type = fc.constantFrom(...typeNames);

const term: fc.Arbitrary<TermSpec> = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(fc.constant('with' as const), type) },
  { weight: 2, arbitrary: fc.tuple(fc.constantFrom('optional' as const, 'not' as const), type) },
  { weight: 2, arbitrary: fc.tuple(fc.constantFrom('anyOf' as const, 'not' as const), type, type) },
);

/** No type is named twice in one query. */
export const terms = fc.array(term, { maxLength: 3 }).filter((list) => {
  const named = list.flatMap(([, ...types]) => types);
  return new Set(named).size === named.length;
});
