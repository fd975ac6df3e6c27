import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  component,
  Disabled,
  insertSource,
  packed,
  relation,
  RxWorldError,
  World,
  type Entity,
} from 'rx-world';
import { createHistory, transaction } from 'rx-world/persist';
import { applyRemote } from 'rx-world/sync';
import {
  Circle,
  Dead,
  Health,
  Inventory,
  LEFT_HAND,
  Shape,
  Square,
  Weapon,
} from '../../../helpers';

const Body = packed('Body', { x: 'f64' });
const Mass = packed('Mass', { kg: 'i32' });
const Notes = component('Notes', (): Record<string, number[]> => ({}));
const ChildOf = relation('ChildOf', { exclusive: true, acyclic: true, cascade: 'sources' });
const Likes = relation('Likes', { data: { much: 0 } });
const Owns = relation('Owns', { cascade: 'targets' });
const types = [Health, Dead, Body, Mass, Circle, Square, Inventory, Notes, Disabled];

type Write = (a: Entity, b: Entity, n: number, world: World) => unknown;

const writes: Record<string, Write> = {
  spawn: (_a, b, n, world) => world.spawn(Health, Body({ x: n }), Notes, ChildOf(b)),
  destroy: (a) => a.destroy(),
  add: (a, _b, n) => a.add(types[n % types.length]!),
  addSeveral: (a, b, n) => a.add(Body({ x: n }), Mass({ kg: n }), Health({ hp: n }), Likes(b)),
  remove: (a, _b, n) => a.remove(types[n % types.length]!),
  removeSeveral: (a) => a.remove(Shape, Body, Likes),
  arm: (a, _b, n) => a.add(new Weapon(LEFT_HAND, n)),
  set: (a, _b, n) => a.set(Health, { hp: n }),
  setPacked: (a, _b, n) => a.set(Body, { x: n }),
  update: (_a, _b, n, world) => world.query(Body).update((_entity, body) => (body.x += n)),
  adopt: (a, b, n) => insertSource(a, ChildOf(b), n % (b.sources(ChildOf).length + 1)),
  like: (a, b, n) => a.add(Likes(b, { much: n })),
  likeFirst: (a, b) => insertSource(a, Likes(b), 0),
  likeMore: (a, b, n) => a.set(Likes(b), { much: n }),
  unlike: (a, b) => a.remove(Likes(b)),
  own: (a, b) => a.add(Owns(b)),
  resource: (_a, _b, n, world) => world.resources.add(Health({ hp: n }), Body({ x: n })),
  removeAll: (_a, _b, n, world) => n < 3 && world.removeAllEntities(),
};
const directWrites: Record<string, Write> = {
  direct: (a, _b, n) => ((a.require(Health).max = n), a.changed(Health)),
  directPacked: (a, _b, n) => ((a.require(Body).x = n), a.changed(Body)),
  directSet: (a, _b, n) => (a.require(Inventory).add(`${n}`), a.changed(Inventory)),
  directNested: (a, _b, n) => ((a.require(Notes)[`k${n % 2}`] ??= []).push(n), a.changed(Notes)),
  directLink: (a, b, n) => ((a.require(Likes(b)).much = n), a.changed(Likes(b))),
};
const everyWrite = { ...writes, ...directWrites };

const calls = (from: object) =>
  fc.array(fc.tuple(fc.constantFrom(...Object.keys(from)), fc.nat(7), fc.nat(7), fc.nat(17)), {
    minLength: 1,
    maxLength: 5,
  });
const steps = fc.array(
  fc.oneof(
    { weight: 6, arbitrary: fc.record({ how: fc.constant('batch'), calls: calls(everyWrite) }) },
    {
      weight: 1,
      arbitrary: fc.record({ how: fc.constantFrom('fail', 'undo'), calls: calls(writes) }),
    },
  ),
  { maxLength: 25, size: 'max' },
);

function living(world: World): Entity[] {
  return [...world.query(), ...world.query(Disabled)].sort((a, b) => a.id - b.id);
}

function picture(world: World): string {
  const ids = (entities: readonly Entity[]) => entities.map(({ id }) => id);
  const describe = (entity: Entity) => [
    entity.id,
    types.map((type) => entity.has(type)),
    [Health, Body, Mass, Shape, Notes].map((type) => entity.get(type as typeof Health)),
    Object.keys(entity.get(Notes) ?? {}),
    [...(entity.get(Inventory) ?? [])],
    entity.get(LEFT_HAND),
    [ChildOf, Likes, Owns].map((link) => [ids(entity.targets(link)), ids(entity.sources(link))]),
    entity.targets(Likes).map((target) => entity.get(Likes(target))),
  ];
  const members = [Body, Likes, Shape].map((type) => ids(world.query(type).entities).sort());
  return JSON.stringify([[world.resources, ...living(world)].map(describe), members]);
}

function play(world: World, list: [string, number, number, number][]): void {
  for (const [name, a, b, n] of list) {
    if (living(world).length === 0) world.spawn();
    const all = living(world);
    try {
      everyWrite[name]!(all[a % all.length]!, all[b % all.length]!, n, world);
    } catch (error) {
      if (!(error instanceof RxWorldError)) throw error;
    }
  }
}

test('each undo restores the world before its step, back to the start, and each redo the one after', () => {
  let undone = 0;
  const property = fc.property(steps, (script) => {
    const world = new World();
    const root = world.spawn(Health, Inventory, Notes);
    for (let i = 0; i < 4; i++) world.spawn(Health, Body, Inventory, ChildOf(root), Likes(root));
    const history = createHistory(world);
    const pictures = [picture(world)];
    for (const { how, calls } of script) {
      history.markSaved();
      if (how === 'batch') {
        world.batch(() => play(world, calls));
        if (history.isDirty) pictures.push(picture(world));
      } else if (how === 'undo') {
        if (history.undo()) pictures.pop();
      } else {
        const work = () => {
          play(world, calls);
          history.undo();
          throw new Error('planned');
        };
        expect(() => transaction(world, work)).toThrow('planned');
      }
      expect(picture(world)).toBe(pictures.at(-1));
    }
    for (let pass = 0; pass < 2; pass++) {
      for (const before of pictures.slice(0, -1).reverse())
        expect([history.undo(), picture(world)]).toEqual([true, before]);
      expect(history.canUndo).toBe(false);
      for (const after of pictures.slice(1))
        expect([history.redo(), picture(world)]).toEqual([true, after]);
    }
    undone += pictures.length - 1;
  });
  fc.assert(property, { seed: 6, numRuns: 200 });
  expect(undone).toBeGreaterThan(1000);
});

test('among remote writes of any kind, undo and redo keep links whole and remote entities as they are', () => {
  const how = fc.constantFrom('local', 'local', 'remote', 'undo', 'undo', 'redo');
  const scripts = fc.array(fc.tuple(how, calls(everyWrite)), { maxLength: 30, size: 'max' });
  const property = fc.property(scripts, (script) => {
    const world = new World();
    const root = world.spawn(Health, Inventory, Notes);
    for (let i = 0; i < 4; i++) world.spawn(Health, Body, Inventory, ChildOf(root), Likes(root));
    const history = createHistory(world);
    /** Whether each entity is alive, for those that a remote write was the last to add or remove. */
    const remoteFates = new Map<Entity, boolean>();
    const ending = new Array<(typeof script)[number]>(10).fill(['undo', []]);
    for (const [verb, list] of [...script, ...ending]) {
      const before = living(world);
      if (verb === 'local') world.batch(() => play(world, list));
      else if (verb === 'remote') applyRemote(world, () => play(world, list));
      else history[verb]();
      const after = living(world);
      for (const entity of [...before, ...after]) {
        if (before.includes(entity) === after.includes(entity)) continue;
        if (verb === 'remote') remoteFates.set(entity, entity.isAlive);
        if (verb === 'local') remoteFates.delete(entity);
      }
      expect([...remoteFates].every(([entity, fate]) => entity.isAlive === fate)).toBe(true);
      const isWhole = (entity: Entity, link: typeof ChildOf) =>
        entity.targets(link).every((to) => to.isAlive && to.sources(link).includes(entity)) &&
        entity.sources(link).every((from) => from.isAlive && from.has(link(entity)));
      const links = [ChildOf, Likes, Owns] as (typeof ChildOf)[];
      expect(after.every((entity) => links.every((link) => isWhole(entity, link)))).toBe(true);
    }
  });
  fc.assert(property, { seed: 11, numRuns: 150 });
});
