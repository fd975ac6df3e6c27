import fc from 'fast-check';
import { emit } from 'rx-world';
import { closure, targetsOf } from '../naive/links';
import { BUBBLES, emissionListeners, emittedEvents, Ping, type Place } from '../probes/emitted';
import type { Script } from '../simulation';
import { command, index, pick, type Weighted } from './command';
import { enrol } from './subscriptions';

/** An event in a transaction that will fail is kept from the probes, so hearing it fails them. */
export const emitEvent = command(
  'emit',
  6,
  { who: fc.option(index) },
  ({ model, world, listening }, { who }) => {
    const target = who === null ? undefined : pick(model.living, who);
    const entities = closure(target ? [target] : [], (entity) => targetsOf(entity, BUBBLES));
    const path: Place[] = [...entities, 'world'];
    const emission = { order: ++model.clock, path, stoppedAt: Infinity, reached: 0 };
    if (model.supposing === 0)
      for (const probe of listening) emissionListeners.get(probe)?.(emission);
    emit(target?.real ?? world, Ping, emission);
  },
);

export const watchEvents = (reactions: fc.Arbitrary<Script[]>): Weighted =>
  command(
    'watch events',
    4,
    {
      at: fc.constantFrom('entity', 'query', 'world'),
      which: index,
      stops: fc.nat(3).map((n) => n === 3),
      reactions,
    },
    (simulation, { at, which, stops, reactions }) => {
      const { living, queries } = simulation.model;
      const sources = { entity: pick(living, which), query: pick(queries, which) };
      const source = at === 'world' ? at : sources[at];
      if (source) emittedEvents(enrol(simulation, reactions), source, stops);
    },
  );
