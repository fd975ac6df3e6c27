import { describe, expect, test } from '@jest/globals';
import { component, createIndex, Disabled, Entity, packed, tag, unique, World } from 'rx-world';
import { DONE, record, refusal, unhandledErrors } from '../../helpers';

const Item = component('Item', { id: 0, group: 'a', tags: [] as { label: string }[] });
const Cell = packed('Cell', { id: 'i32' });
const Selected = tag('Selected');
const ids = (entities: readonly Entity[]) => entities.map((entity) => entity.id);

describe.each([Item, Cell] as (typeof Cell)[])('an index of $name', (Type) => {
  const moves: [string, (world: World, entity: Entity, id: number) => unknown][] = [
    ['set', (_, entity, id) => entity.set(Type, { id })],
    ['replacing', (_, entity, id) => entity.add(Type({ id }))],
    [
      'query.update',
      (world, entity, id) =>
        world.query(Type).update((member, value) => {
          if (member === entity) value.id = id;
        }),
    ],
    ['changed', (_, entity, id) => ((entity.require(Type).id = id), entity.changed(Type))],
  ];

  test.each(moves)('finds a value moved by %s under the new key only', (_, move) => {
    const world = new World();
    const entity = world.spawn(Type({ id: 1 }));
    const index = createIndex(world, Type, (value) => value.id);
    const logs = [1, 2, 3].map((key) => record(index.get$(key), ids));
    world.batch(() => {
      move(world, entity, 2);
      expect([index.keys(), ids(index.get(2))]).toEqual([[2], [entity.id]]);
    });
    expect(logs).toEqual([[[entity.id], []], [[], [entity.id]], [[]]]);
  });

  test.each(moves)('refuses a taken key by %s', (how, move) => {
    const world = new World();
    const index = createIndex(world, Type, (value) => value.id, { unique: true });
    const [a, b] = [1, 2].map((id) => world.spawn(Type({ id })));
    const log = record(world.componentChanged$(Type));
    expect(refusal(() => move(world, b, 1)).code).toBe('DUPLICATE_KEY');
    expect(ids([index.get(1)!, index.get(2)!])).toEqual(ids([a, b]));
    expect([b.require(Type).id, log]).toEqual([how === 'changed' ? 1 : 2, []]);
  });

  test('refuses a taken key on spawn, addEntity, add and creation', () => {
    const world = new World();
    const create = () => createIndex(world, Type, (value) => value.id, { unique: true });
    const index = create();
    world.spawn(Type, Disabled);
    const bare = world.spawn();
    for (const write of [
      () => world.spawn(Type),
      () => world.addEntity(new Entity().add(Type)),
      () => bare.add(Selected, Type),
    ])
      expect(refusal(write).code).toBe('DUPLICATE_KEY');
    expect([world.size, index.size, bare.has(Selected)]).toEqual([2, 1, false]);
    index.dispose();
    bare.add(Type);
    expect(refusal(create).code).toBe('DUPLICATE_KEY');
    expect(world.spawn(Type).isAlive).toBe(true);
  });

  test('replaces all records, keeping the entities that stay', () => {
    const world = new World();
    const index = createIndex(world, Type, (value) => value.id, { unique: true });
    const [a, b] = index.upsertMany([{ id: 1 }, { id: 2 }]);
    const [kept, added] = index.replaceAll([{ id: 2 }, { id: 3 }], { with: () => [Selected] });
    expect([a.isAlive, kept === b, index.keys()]).toEqual([false, true, [2, 3]]);
    expect([kept.has(Selected), added.has(Selected)]).toEqual([false, true]);
  });
});

describe('an index', () => {
  test('leaves out undefined keys, resources and removed entities', () => {
    const world = new World();
    const index = createIndex(world, Item, (item) => item.id || undefined);
    world.spawn(Item);
    world.resources.add(Item({ id: 1 }));
    world.spawn(Item({ id: 2 })).destroy();
    world.spawn(Item({ id: 3 })).remove(Item);
    expect([index.size, index.has(1)]).toEqual([0, false]);
  });

  test('reports a key function that throws, and lets the write finish', async () => {
    const world = new World();
    const index = createIndex(world, Item, (item) => item.tags[0].label);
    expect(await unhandledErrors(() => world.spawn(Item))).toHaveLength(1);
    expect([world.size, index.size]).toEqual([1, 0]);
  });

  test('completes its streams and refuses reads once disposed', () => {
    const index = createIndex(new World(), Item, (item) => item.id);
    const log = record(index.get$(1));
    index.dispose();
    expect(log).toEqual([[], DONE]);
    expect(refusal(() => index.get(1)).code).toBe('DISPOSED');
  });
});

describe('upserting', () => {
  function scene() {
    const world = new World();
    const byId = createIndex(world, Item, (item) => item.id, { unique: true });
    return { world, byId };
  }

  test('announces only the records that differ by value', () => {
    const { world, byId } = scene();
    const page = (label: string) => [
      { id: 1, tags: [{ label: 'x' }] },
      { id: 2, tags: [{ label }] },
    ];
    byId.replaceAll(page('y'));
    const log = record(world.componentChanged$(Item), ({ component: item }) => item.id);
    byId.replaceAll(page('y'));
    byId.replaceAll(page('z'));
    expect(log).toEqual([2]);
  });

  test('refuses two records with one key, and count, list and look-up agree', () => {
    const { world, byId } = scene();
    expect(refusal(() => byId.upsertMany([{ id: 1 }, { id: 1 }])).code).toBe('DUPLICATE_KEY');
    expect(refusal(() => byId.upsert({ group: 'b' })).code).toBe('INVALID_ARGUMENT');
    expect([world.size, byId.size, byId.keys(), byId.get(1)]).toEqual([0, 0, [], undefined]);
  });

  test('leaves no trace in any index when it fails halfway', () => {
    const { world, byId } = scene();
    const byGroup = createIndex(world, Item, (item) => item.group);
    const before = ids(byId.upsertMany([{ id: 1 }, { id: 2 }, { id: 3 }]));
    const list = record(byGroup.get$('a'), ids);
    const one = record(byId.get$(1), (entity) => entity?.id);
    const records = [{ id: 2, group: 'b' }, { id: 4 }];
    refusal(() => byId.replaceAll(records, { with: () => [{}] }));
    expect([list, one, ids(byGroup.get('a'))]).toEqual([[before], [before[0]], before]);
  });

  test('builds classes, and keeps the fields that a record lacks', () => {
    class User {
      isOpen = false;
      constructor(public id: string) {}
    }
    const index = createIndex(new World(), User, (user) => user.id, { unique: true });
    expect(refusal(() => index.upsert({ id: 'a' })).message).toContain('create');
    const entity = index.upsert({ id: 'a' }, { create: ({ id }) => new User(id) });
    entity.set(User, { isOpen: true });
    expect(index.upsert({ id: 'a' }).require(User).isOpen).toBe(true);
  });

  test('builds symbol-named and factory components', () => {
    const world = new World();
    const NAMED = Symbol('named');
    const Day = component('Day', () => ({ id: 0, hours: 24 }));
    const named = createIndex(world, NAMED, (value: { id: number }) => value.id, { unique: true });
    const days = createIndex(world, Day, (day) => day.id, { unique: true });
    expect(named.upsert({ id: 1 }).get(NAMED)).toEqual({ id: 1, name: NAMED });
    expect(days.upsert({ id: 1 }).require(Day).hours).toBe(24);
  });
});

describe('a unique component', () => {
  test('moves from holder to holder, and no subscriber sees two', () => {
    const world = new World();
    const selection = unique(world, Selected);
    const holders = record(selection.entity$, (entity) => entity?.id);
    const a = world.spawn(Selected);
    const sizes = record(world.componentRemoved$(Selected), () => world.query(Selected).size);
    const b = world.spawn(Selected).add(Selected, Disabled);
    a.add(Selected);
    expect([selection.entity === a, b.has(Selected), sizes]).toEqual([true, false, [1, 1]]);
    selection.dispose();
    expect(holders).toEqual([undefined, a.id, b.id, a.id, DONE]);
    b.add(Selected);
    expect(refusal(() => unique(world, Selected)).code).toBe('NOT_SINGLE');
  });

  test('stays with its holder when the write is refused', () => {
    const world = new World();
    const selection = unique(world, Selected);
    createIndex(world, Item, (item) => item.id, { unique: true });
    const holder = world.spawn(Selected, Item);
    refusal(() => world.spawn(Selected, Item));
    expect(selection.entity).toBe(holder);
  });
});
