import assert from 'node:assert';
import type { Entity } from 'rx-world';
import { assertMembers } from '../compare';
import type { Cell, NaiveEntity } from '../naive/entity';
import { typeOf, type TypeName, type Value } from '../naive/kinds';
import type { NaiveQuery } from '../naive/query';
import type { Edit } from '../naive/step';
import { listen, type Context } from './probe';

type What = 'added' | 'removed' | 'changed';

interface Expected {
  readonly order: number;
  readonly what: What;
  readonly entity: NaiveEntity;
  /** Whether it may fail to come. */
  readonly open?: boolean;
  readonly cell?: Cell;
  readonly replaced?: Cell;
  readonly edit?: Edit;
}

/** The events that a probe is owed. Only those of one step may come in any order. */
class Inbox {
  private waiting: Expected[] = [];

  constructor(private readonly context: Context) {
    context.probe.checkEvents = () => this.passUpTo(Infinity);
  }

  expect(event: Expected): void {
    this.waiting.push(event);
  }

  take(what: What, entity: NaiveEntity, fits: (event: Expected) => boolean = () => true): Expected {
    const candidates = this.waiting.filter(
      (event) => event.what === what && event.entity === entity && fits(event),
    );
    const event = candidates.find(
      ({ order, open }) => !open || order >= this.context.simulation.delivered,
    );
    assert(event, `an impossible event: ${what} ${entity.label}`);
    this.waiting.splice(this.waiting.indexOf(event), 1);
    // An open event may stand in for a later one that is owed, which then becomes open itself.
    if (event.open) this.release(candidates);
    else this.context.simulation.reach(event.order);
    this.passUpTo(event.order);
    this.context.simulation.count(what);
    return event;
  }

  private release(candidates: Expected[]): void {
    const owed = candidates.find((event) => !event.open);
    if (owed) this.waiting[this.waiting.indexOf(owed)] = { ...owed, open: true };
  }

  private passUpTo(order: number): void {
    const lost = this.waiting.find((event) => event.order < order && !event.open);
    assert(!lost, `a lost event: ${lost?.what} ${lost?.entity.label}`);
    this.waiting = this.waiting.filter((event) => event.order >= order);
  }
}

/** Rebuilds a query from its enters and leaves, and expects exactly the model's log. */
function queryEvents(context: Context, query: NaiveQuery, replay: boolean): void {
  const { simulation, probe, react } = context;
  const { model, world } = simulation;
  const inbox = new Inbox(context);
  const rebuilt = new Set(replay ? [] : query.members);
  probe.onStep = ({ order, entity, outcomes }) => {
    const outcome = outcomes.get(query);
    if (outcome === 'open') inbox.expect({ order, entity, what: 'changed', open: true });
    else if (outcome) inbox.expect({ order, entity, what: outcome });
  };
  probe.checkState = () => assertMembers(rebuilt, query, 'added$ with removed$');
  const hear = (what: What) => (real: Entity) =>
    simulation.deliver(() => {
      const entity = model.find(real);
      inbox.take(what, entity);
      assert(rebuilt.has(entity) === (what !== 'added'), `${what} ${entity.label} out of turn`);
      if (what === 'added') rebuilt.add(entity);
      if (what === 'removed') rebuilt.delete(entity);
      react();
    });

  const terms = query.realTerms;
  listen(context, replay ? world.entityRemoved$(terms) : query.real.removed$, hear('removed'));
  listen(context, replay ? world.entityChanged$(terms) : query.real.changed$, hear('changed'));
  if (replay) {
    for (const entity of query.members)
      inbox.expect({ order: ++model.clock, entity, what: 'added' });
  }
  listen(
    context,
    replay ? world.entityAdded$(terms, { replay }) : query.real.added$,
    hear('added'),
  );
}

export const liveEvents = (context: Context, query: NaiveQuery): void =>
  queryEvents(context, query, false);
export const replayedEvents = (context: Context, query: NaiveQuery): void =>
  queryEvents(context, query, true);

/** Expects exactly the model's log from the world's three streams of one component type. */
export function componentEvents(context: Context, type: TypeName): void {
  const { simulation, probe, react } = context;
  const { model, world } = simulation;
  const inbox = new Inbox(context);
  const answers = (cell?: Cell) => (cell?.kind.answers.includes(type) ? cell : undefined);
  probe.onStep = ({ order, entity, wasAlive, before, edit }) => {
    for (const place of new Set([...before.keys(), ...entity.places.keys()])) {
      const old = wasAlive ? answers(before.get(place)) : undefined;
      const cell = entity.alive ? answers(entity.places.get(place)) : undefined;
      const event = { order, entity, cell: cell ?? old };
      if (!old !== !cell) inbox.expect({ ...event, what: cell ? 'added' : 'removed' });
      else if (old !== cell) inbox.expect({ ...event, what: 'changed', replaced: old });
      else if (cell && edit?.cell === cell)
        inbox.expect({ ...event, what: 'changed', edit, open: edit.open });
    }
  };
  const hear = (what: What) => (event: { entity: Entity; component: Value; previous?: Value }) =>
    simulation.deliver(() => {
      const { component, previous } = event;
      inbox.take(what, model.find(event.entity), ({ cell, replaced, edit }) => {
        if (cell?.value !== component) return false;
        if (edit?.previous === undefined) return previous === replaced?.value;
        return previous !== component && previous?.n === edit.previous;
      });
      react();
    });
  listen(context, world.componentAdded$(typeOf(type)), hear('added'));
  listen(context, world.componentRemoved$(typeOf(type)), hear('removed'));
  listen(context, world.componentChanged$(typeOf(type)), hear('changed'));
}
