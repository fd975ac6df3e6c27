import { expect, test } from '@jest/globals';
import {
  checkWrites,
  component,
  createIndex,
  createView,
  derive$,
  DisposeBag,
  Entity,
  LifecycleSystem,
  relation,
  tag,
  unique,
  World,
  worldScheduler,
} from 'rx-world';
import { transaction } from 'rx-world/persist';
import { takeUntil, timer } from 'rxjs';
import { survivors } from '../../helpers/gc';

const Crate = component('Crate', { weight: 1 });
const Chosen = tag('Chosen');
const ChildOf = relation('ChildOf');

/** Each case uses the entity, and returns what the program goes on holding. */
const cases: Record<string, (world: World, entity: Entity) => unknown> = {
  'a bag with a subscription to its stream'(_world, entity) {
    const bag = new DisposeBag();
    bag.add(bag.completable$(entity.component$(Crate)).subscribe());
    return bag;
  },
  'the cached arrays of a query'(world) {
    const query = world.query(Crate);
    expect([query.entities.length, query.columns()[0].length]).toEqual([2, 2]);
    return query;
  },
  'a view that is not read again'(world) {
    const view = createView(world.query(Crate), { groupBy: (_entity, crate) => crate.weight });
    expect([view.entities.length, view.groups.size]).toEqual([2, 2]);
    return view;
  },
  'a view of which only the size is followed'(world) {
    const view = createView(world.query(Crate));
    expect([view.entities.length, view.groups.size]).toEqual([2, 1]);
    return view.size$.subscribe();
  },
  'a view of its children that was never disposed'(world, entity) {
    world.spawn(Crate, ChildOf(entity));
    expect(createView(world.query(Crate, ChildOf(entity))).size).toBe(1);
  },
  'an index'(world) {
    const index = createIndex(world, Crate, () => 'all');
    expect(index.get('all')).toHaveLength(2);
    return [index, index.get$('all').subscribe()];
  },
  'a disposed index'(world) {
    const index = createIndex(world, Crate, ({ weight }) => weight, { unique: true });
    index.dispose();
    return index;
  },
  'a unique component'(world, entity) {
    entity.add(Chosen);
    return unique(world, Chosen).entity$.subscribe();
  },
  'a timer that ends with it'(world, entity) {
    timer(1000, worldScheduler(world))
      .pipe(takeUntil(world.entityRemoved$()))
      .subscribe(() => entity.destroy());
  },
  'a derived value': (world) =>
    derive$(world, (read) =>
      read(world.query(Crate)).map((crate) => read(crate, Crate).weight),
    ).subscribe(),
  'an effect': (world) => world.query(Crate).effect((entity) => () => entity.id),
  'a check of writes': (world) => checkWrites(world),
  'a lifecycle system'(world, entity) {
    Object.assign(entity, { onUpdate() {} });
    world.addSystem(new LifecycleSystem()).update();
  },
};

function useAndDestroy(world: World, use: (typeof cases)[string]) {
  const entity = world.spawn(Crate({ weight: 2 }));
  const held = use(world, entity);
  entity.destroy();
  return { held, ref: new WeakRef(entity) };
}

test.each(Object.entries(cases))(
  'a destroyed entity is not kept alive by %s',
  async (_name, use) => {
    const world = new World();
    world.spawn(Crate);
    const outcome = useAndDestroy(world, use);
    expect(await survivors([outcome.ref])).toBe(0);
    // Used after the collection, so that the world and the handle were alive during it.
    world.spawn({ name: Symbol('Holder'), held: outcome.held });
    world.dispose();
  },
);

test('a view of children follows their fields again after it was empty', () => {
  const world = new World();
  const parent = world.spawn();
  const view = createView(world.query(Crate, ChildOf(parent)), {
    where: (_entity, crate) => crate.weight > 1,
  });
  const child = world.spawn(Crate, ChildOf(parent));
  expect(view.size).toBe(0);
  child.set(Crate, { weight: 2 });
  expect(view.size).toBe(1);

  const destroyAndFail = (): void => {
    parent.destroy();
    throw new Error('undo');
  };
  expect(() => transaction(world, destroyAndFail)).toThrow('undo');
  expect(view.size).toBe(1);
  child.set(Crate, { weight: 1 });
  expect(view.size).toBe(0);
});

test('a view is right after it has released an entity, and after that entity returns', async () => {
  const world = new World();
  const [light, heavy, other] = [1, 2, 2].map((weight) => world.spawn(Crate({ weight })));
  const view = createView(world.query(Crate), { groupBy: (_entity, crate) => crate.weight });
  const ids = (entities: readonly Entity[]): number[] => entities.map(({ id }) => id);
  const untouched = view.group(1);
  heavy.destroy();
  await Promise.resolve();
  expect(ids(view.group(2))).toEqual([other.id]);
  expect(view.group(1)).toBe(untouched);
  world.addEntity(heavy);
  expect(ids(view.entities)).toEqual(ids([light, other, heavy]));
});
