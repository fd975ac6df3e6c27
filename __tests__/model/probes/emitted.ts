import assert from 'node:assert';
import { createEventReader, defineEvent, events$, type Entity, type World } from 'rx-world';
import type { NaiveEntity } from '../naive/entity';
import { relations } from '../naive/links';
import { NaiveQuery } from '../naive/query';
import type { Probe } from '../simulation';
import { listen, type Context } from './probe';

/** The model's record of one event. It is also the event's data. */
export interface Emission {
  readonly order: number;
  /** The target and its ancestors, and then the world. */
  readonly path: readonly Place[];
  /** The position on the path after which a subscriber has stopped the event. */
  stoppedAt: number;
  /** The position on the path at which the event was last heard. */
  reached: number;
}

export type Place = NaiveEntity | 'world';

/** Links of `Likes` form diamonds and cycles. */
export const BUBBLES = 'Likes';
export const Ping = defineEvent<Emission>('Ping', { bubbles: relations[BUBBLES] });

/** For each probe of events: tells it of an event, before the world emits that. */
export const emissionListeners = new WeakMap<Probe, (emission: Emission) => void>();

interface Owed {
  readonly emission: Emission;
  readonly position: number;
}

const isStopped = ({ emission, position }: Owed): boolean => emission.stoppedAt < position;

/** Expects exactly the model's events at a source, from `events$` and from a reader. */
export function emittedEvents(context: Context, source: Place | NaiveQuery, stops: boolean): void {
  const { simulation, probe, react } = context;
  const realOf = (place: Place): Entity | World =>
    place === 'world' ? simulation.world : place.real;
  const real = source instanceof NaiveQuery ? source.real : realOf(source);
  const covers = (place: Place): boolean =>
    source instanceof NaiveQuery
      ? place !== 'world' && source.members.includes(place)
      : place === source;
  const owed: Owed[] = [];
  const owedToReader: Owed[] = [];
  let hasEnded = false;

  probe.onStep = ({ entity, wasAlive }) => {
    if (entity === source && wasAlive && !entity.alive) hasEnded = true;
  };
  emissionListeners.set(probe, (emission) => {
    emission.path.forEach((place, position) => {
      if (!covers(place)) return;
      owedToReader.push({ emission, position });
      if (!hasEnded) owed.push({ emission, position });
    });
  });

  const reader = createEventReader(real, Ping);
  probe.subscription.add(() => reader.dispose());
  probe.checkEvents = () => {
    assert(owed.splice(0).every(isStopped), 'a lost event');
    const expected = owedToReader.splice(0).filter((each) => !isStopped(each));
    assert.deepStrictEqual(
      reader.read().map(({ data }) => data.order),
      expected.map(({ emission }) => emission.order),
    );
  };

  listen(
    context,
    events$(real, Ping),
    (event) =>
      simulation.deliver(() => {
        while (owed[0] && isStopped(owed[0])) owed.shift();
        const { emission, position } = owed.shift() ?? assert.fail('an impossible event');
        assert(event.data === emission, 'an event came out of turn');
        assert(event.target === realOf(emission.path[0]!), 'an event has the wrong target');
        assert(event.current === realOf(emission.path[position]!), 'an event left its path');
        assert(position >= emission.reached, 'an event went back along its path');
        emission.reached = position;
        simulation.reach(emission.order);
        simulation.count(position > 0 && source !== 'world' ? 'event bubbled' : 'event heard');
        if (stops) {
          emission.stoppedAt = position;
          event.stopPropagation();
          simulation.count('event stopped');
        }
        react();
      }),
    () => hasEnded || simulation.disposed,
  );
}
