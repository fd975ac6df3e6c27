import fc from 'fast-check';
import { Subscription } from 'rxjs';
import { hasData } from '../naive/kinds';
import { derivedEntity, derivedMembers } from '../probes/computed';
import { keyIndex, linkEnds, linkEvents, view } from '../probes/derived';
import { componentEvents, liveEvents, replayedEvents } from '../probes/events';
import { effect, perEntity } from '../probes/lifetimes';
import { liveViews } from '../probes/live-views';
import type { Context } from '../probes/probe';
import { snapshotState } from '../probes/snapshots';
import { changes, componentState, entities, readers, size } from '../probes/state';
import type { Script, Simulation } from '../simulation';
import { command, index, pick, type, type Weighted } from './command';
import { relationName } from './links';

const queryProbes = {
  liveEvents,
  replayedEvents,
  entities,
  size,
  changes,
  effect,
  perEntity,
  readers,
  view,
  liveViews,
  derivedMembers,
};

/** Each value that a probe hears uses up one script, so reactions always come to an end. */
export function enrol(simulation: Simulation, reactions: readonly Script[]): Context {
  const probe = { subscription: new Subscription() };
  simulation.probes.push(probe);
  let heard = 0;
  const react = () => simulation.run(simulation.disposed ? [] : (reactions[heard++] ?? []));
  return { simulation, probe, react };
}

/** The commands that subscribe. `reactions` gives what the subscriber does on hearing something. */
export function subscriptions(reactions: fc.Arbitrary<Script[]>): Weighted[] {
  return [
    ...Object.entries(queryProbes).map(([name, start]) =>
      command(
        `watch ${name}`,
        1,
        { which: index, reactions },
        (simulation, { which, reactions }) => {
          const query = pick(simulation.model.queries, which);
          if (query) start(enrol(simulation, reactions), query);
        },
      ),
    ),

    command(
      'watch an index',
      1,
      { type: type.filter(hasData), reactions },
      (simulation, { type, reactions }) => keyIndex(enrol(simulation, reactions), type),
    ),

    command(
      'watch links',
      1,
      { name: relationName, reactions },
      (simulation, { name, reactions }) => linkEvents(enrol(simulation, reactions), name),
    ),

    command(
      'watch link ends',
      2,
      {
        who: index,
        name: relationName,
        end: fc.constantFrom('sources' as const, 'targets' as const),
        reactions,
      },
      (simulation, { who, name, end, reactions }) => {
        const entity = pick(simulation.model.living, who);
        if (entity) linkEnds(enrol(simulation, reactions), entity, name, end);
      },
    ),

    command(
      'watch a derived entity',
      2,
      { who: index, name: relationName, reactions },
      (simulation, { who, name, reactions }) => {
        const entity = pick(simulation.model.living, who);
        if (entity) derivedEntity(enrol(simulation, reactions), entity, name);
      },
    ),

    command('watch a type', 1, { type, reactions }, (simulation, { type, reactions }) =>
      componentEvents(enrol(simulation, reactions), type),
    ),

    command(
      'watch component$',
      2,
      { who: index, type, reactions },
      (simulation, { who, type, reactions }) => {
        const entity = pick(simulation.model.living, who);
        if (entity) componentState(enrol(simulation, reactions), entity, type);
      },
    ),
  ];
}

/** Attaches the probes that fold changes, to every query and to every component. */
export const watchEverything = command('watch everything', 1, {}, (simulation) => {
  const { queries, living } = simulation.model;
  for (const query of queries) {
    for (const start of [readers, changes, derivedMembers, liveViews, liveEvents, effect])
      start(enrol(simulation, []), query);
  }
  for (const entity of living) {
    derivedEntity(enrol(simulation, []), entity, 'ChildOf');
    for (const type of entity.places.keys()) componentState(enrol(simulation, []), entity, type);
    for (const type of entity.places.keys()) snapshotState(enrol(simulation, []), entity, type);
  }
});

export const unsubscribe = command('unsubscribe', 2, { which: index }, ({ listening }, { which }) =>
  pick(listening, which)?.subscription.unsubscribe(),
);
