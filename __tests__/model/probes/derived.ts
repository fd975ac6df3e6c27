import assert from 'node:assert';
import type { Observable } from 'rxjs';
import {
  createIndex,
  createView,
  linkAdded$,
  linkRemoved$,
  sources$,
  targets$,
  type Entity,
  type LinkEvent,
} from 'rx-world';
import { assertOrder } from '../compare';
import { answering, type NaiveEntity } from '../naive/entity';
import { typeOf, type TypeName, type Value } from '../naive/kinds';
import { fitting, relations, sourcesOf, targetsOf, type RelationName } from '../naive/links';
import { sameItems } from '../naive/model';
import type { NaiveQuery } from '../naive/query';
import { listen, type Context } from './probe';
import { listenToState } from './state';

/** Listens to a stream of lists that never repeats itself, and returns a reader of the last. */
function lastList(
  context: Context,
  list$: Observable<readonly Entity[]>,
  isEnding?: () => boolean,
) {
  let last: readonly Entity[] | undefined;
  const hear = (list: readonly Entity[]) => {
    assert(!last || !sameItems(last, list), 'a list came twice running');
    last = list;
  };
  listenToState(context, list$, hear, isEnding);
  return () => last!;
}

/** Follows one end of an entity's links, until the entity leaves. */
export function linkEnds(
  context: Context,
  entity: NaiveEntity,
  name: RelationName,
  end: 'sources' | 'targets',
): void {
  const { model } = context.simulation;
  let hasLeft = false;
  context.probe.onStep = () => (hasLeft ||= !entity.alive);
  const list$ = (end === 'sources' ? sources$ : targets$)(entity.real, relations[name]);
  const last = lastList(context, list$, () => hasLeft);
  context.probe.checkState = () => {
    const expected =
      end === 'sources'
        ? sourcesOf(model.living, { name, target: entity })
        : targetsOf(entity, name);
    if (!hasLeft) assertOrder(model, last(), expected, `${end}$`);
  };
}

/** Rebuilds a relation's links from their comings and goings, of which it must hear just as many as there were. */
export function linkEvents(context: Context, name: RelationName): void {
  const { simulation, probe, react } = context;
  const { model, world } = simulation;
  const keys = (links: NaiveEntity['links']) =>
    fitting(links, { name }).map(({ source, target }) => `${source.label}>${target.label}`);
  const present = () => model.living.flatMap(({ links }) => keys(links));
  const rebuilt = new Set(present());
  let owed = 0;
  probe.onStep = ({ entity, linksBefore }) => {
    const both = [...keys(linksBefore), ...keys(entity.links)];
    owed += 2 * new Set(both).size - both.length;
  };
  probe.checkEvents = () => {
    assert(owed === 0, `${owed} link events are owed`);
    assert.deepStrictEqual([...rebuilt].sort(), present().sort());
  };
  const hear =
    (isAdded: boolean) =>
    ({ source, target }: LinkEvent<Value>) =>
      simulation.deliver(() => {
        const key = `${model.find(source).label}>${model.find(target).label}`;
        assert(rebuilt.delete(key) !== isAdded, `the link ${key} came or went out of turn`);
        if (isAdded) rebuilt.add(key);
        owed--;
        react();
      });
  listen(context, linkAdded$(world, relations[name]), hear(true));
  listen(context, linkRemoved$(world, relations[name]), hear(false));
}

/** Indexes a type by its number, and leaves out 2. */
export function keyIndex(context: Context, type: TypeName): void {
  const { model, world } = context.simulation;
  const real = createIndex(world, typeOf(type), ({ n }) => (n === 2 ? undefined : n));
  const under = (key: number) =>
    model.entities.filter(
      ({ alive, places }) => alive && answering(places, type).some(({ n }) => n === key),
    );
  const last = lastList(context, real.get$(0));
  context.probe.checkEvents = () => {
    for (const key of [0, 1]) assertOrder(model, real.get(key), under(key), `key ${key}`);
    assert(
      real.size === [0, 1].filter((key) => under(key).length > 0).length,
      'the number of keys',
    );
  };
  context.probe.checkState = () => assertOrder(model, last(), under(0), 'get$');
}

/** Sorts a query by the number of its first value, and leaves out 2. */
export function view(context: Context, query: NaiveQuery): void {
  const { model } = context.simulation;
  const actual = (_entity: Entity, ...values: unknown[]) =>
    (values[0] as Value | undefined)?.n ?? 0;
  const number = (entity: NaiveEntity) => query.cells(entity)[0]?.n ?? 0;
  const real = createView(query.real, {
    where: (...row) => actual(...row) !== 2,
    sortBy: actual,
    groupBy: actual,
  });
  const expected = () =>
    query.members.filter((entity) => number(entity) !== 2).sort((a, b) => number(a) - number(b));
  const last = lastList(context, real.entities$);
  context.probe.checkState = () => {
    assertOrder(model, last(), expected(), "a view's entities$");
    assertOrder(model, real.entities, expected(), 'a view');
    assertOrder(model, real.group(1), expected().filter(number), 'a group');
  };
}
