import { describe, expect, test } from '@jest/globals';
import {
  Entity,
  World,
  cloneEntity,
  component,
  createIndex,
  descendants,
  moveSource,
  packed,
  prefab,
  relation,
  withChildren,
} from 'rx-world';
import { createHistory, createRegistry, load, save, transaction } from 'rx-world/persist';
import { createReplica, optimistic, patches$ } from 'rx-world/sync';
import { record, refusal, throwing } from '../../helpers';

const ChildOf = relation('ChildOf', { exclusive: true, cascade: 'sources', acyclic: true });
const Likes = relation('Likes');
const Label = component('Label', { text: '' });
const Ref = component<{ to: Entity }>('Ref');
const Spot = packed('Spot', { x: 'f32' });
const registry = createRegistry({ ChildOf, Likes, Label, Ref, Spot });
const deep = { descendants: ChildOf };

class Turret extends Entity {
  ammo = 3;
}

const labelled = (text: string) => prefab(Label({ text }));
const Arm = withChildren(labelled('arm'), ChildOf, {
  hand: prefab(labelled('hand'), Spot({ x: 2 })),
});
const Robot = withChildren(
  labelled('robot'),
  ChildOf,
  { arm: Arm, eye: labelled('eye') },
  (robot, { arm, eye }) => {
    robot.add(Ref({ to: eye }), Likes(eye));
    arm.add(Likes(eye));
    eye.add(Ref({ to: robot }));
  },
);
const ROBOT = ['robot ref:3', 'arm', 'hand x:2', 'eye ref:0 likedBy:0,1'];

/** Describes a tree, with each entity that it refers to given by its place in the tree. */
function outline(root: Entity): string[] {
  const tree = [root, ...descendants(root, ChildOf)];
  return tree.map((entity) => {
    const fans = entity.sources(Likes).map((fan) => tree.indexOf(fan));
    return [
      entity.require(Label).text,
      entity.has(Spot) && `x:${entity.require(Spot).x}`,
      entity.has(Ref) && `ref:${tree.indexOf(entity.require(Ref).to)}`,
      fans.length > 0 && `likedBy:${fans.join()}`,
    ]
      .filter(Boolean)
      .join(' ');
  });
}

const robotsIn = (world: World) =>
  world
    .query(Label)
    .entities.filter((entity) => !entity.has(ChildOf))
    .map(outline);

describe.each([
  ['a prefab with children', (world: World) => Robot.spawn(world)],
  ['a clone with descendants', (world: World) => cloneEntity(world.query().entities[0], deep)],
])('%s', (_title, make) => {
  function setUp() {
    const world = new World();
    Robot.spawn(world);
    return { world, sizes: record(world.query().added$, () => world.size) };
  }

  test('enters in one step, and refers to its own entities', () => {
    const { world, sizes } = setUp();
    make(world);
    expect(robotsIn(world)).toEqual([ROBOT, ROBOT]);
    expect(sizes).toEqual([8, 8, 8, 8]);
  });

  test('leaves nothing if the world refuses a descendant, or the transaction fails', () => {
    const { world, sizes } = setUp();
    const makeAndFail = () => {
      make(world);
      throw new Error('no');
    };
    expect(() => transaction(world, makeAndFail)).toThrow('no');
    createIndex(world, Spot, ({ x }) => x, { unique: true });
    expect(refusal(() => make(world)).code).toBe('DUPLICATE_KEY');
    expect([sizes, world.size, robotsIn(world)]).toEqual([[], 4, [ROBOT]]);
  });

  test('is one undo step', () => {
    const { world } = setUp();
    const history = createHistory(world);
    make(world);
    history.undo();
    expect([world.size, history.canUndo]).toEqual([4, false]);
    history.redo();
    expect(robotsIn(world)).toEqual([ROBOT, ROBOT]);
  });

  test('can be rejected or confirmed, and then reaches saves and replicas', () => {
    const { world } = setUp();
    const [remote, loaded] = [new World(), new World()];
    const replica = createReplica(remote, registry);
    patches$(world, registry).subscribe((patch) => replica.apply(patch));
    const rejected = optimistic(world, () => make(world));
    const confirmed = optimistic(world, () => make(world));
    expect([world.size, remote.size]).toEqual([12, 4]);
    rejected.reject();
    confirmed.confirm();
    load(loaded, registry, save(world, registry));
    for (const each of [world, remote, loaded]) expect(robotsIn(each)).toEqual([ROBOT, ROBOT]);
  });
});

describe('withChildren', () => {
  test('applies overrides after connect, and replaces a child by name', () => {
    const world = new World();
    const Spy = prefab(
      withChildren(Robot, ChildOf, { eye: labelled('lens') }),
      Label({ text: 'spy' }),
    );
    const spy = Spy.spawn(world, Ref({ to: world.spawn() }));
    expect(outline(spy)).toEqual(['spy ref:-1', 'arm', 'hand x:2', 'lens ref:0 likedBy:0,1']);
  });

  test('gives connect the classes of the entities', () => {
    const Fort = withChildren(
      prefab(Turret),
      ChildOf,
      { gun: prefab(Turret), wall: prefab() },
      (fort, { gun, wall }) => {
        fort.ammo += gun.ammo;
        // @ts-expect-error A wall is a plain entity.
        expect(wall.ammo).toBeUndefined();
      },
    );
    expect(Fort.spawn(new World()).ammo).toBe(6);
  });

  test('refuses bad input, and adds nothing if connect throws', () => {
    const world = new World();
    expect(refusal(() => Robot.create()).code).toBe('NO_WORLD');
    expect(refusal(() => withChildren(Arm, Label as never, {})).code).toBe('INVALID_TYPE');
    for (const children of [Arm, [Arm], { arm: Label }, null])
      expect(refusal(() => withChildren(Arm, ChildOf, children as never)).code).toBe(
        'INVALID_ARGUMENT',
      );
    const Broken = withChildren(Arm, ChildOf, {}, throwing(new Error('no')));
    expect(() => Broken.spawn(world)).toThrow('no');
    expect(world.size).toBe(0);
  });
});

describe('cloneEntity with descendants', () => {
  test('keeps the order of sources by every relation, and what points outside the tree', () => {
    const world = new World();
    const home = world.spawn();
    const robot = Robot.spawn(world, ChildOf(home), Ref({ to: home }));
    const [arm, eye] = robot.sources(ChildOf);
    moveSource(eye, ChildOf(robot), 0);
    moveSource(arm, Likes(eye), 0);
    world.spawn(Likes(eye));
    const clone = cloneEntity(robot, deep, Label({ text: 'copy' }));
    expect(outline(clone)).toEqual(['copy ref:-1', 'eye ref:0 likedBy:2,0', 'arm', 'hand x:2']);
    expect(clone.require(Ref).to).toBe(home);
    expect(clone.target(ChildOf)).toBe(home);
  });

  test('copies a long cycle once, without the resources', () => {
    const world = new World();
    const first = world.spawn();
    let last = first;
    for (let i = 1; i < 12_000; i++) last = world.spawn(Likes(last));
    first.add(Likes(last));
    world.resources.add(Likes(first));
    const clone = cloneEntity(first, { descendants: Likes });
    expect(world.size).toBe(24_000);
    expect(descendants(clone, Likes).at(-1)).toBe(clone.target(Likes));
  });

  test('refuses descendants by something that is no relation', () => {
    const entity = new World().spawn();
    expect(refusal(() => cloneEntity(entity, { descendants: Label })).code).toBe('INVALID_TYPE');
  });
});
