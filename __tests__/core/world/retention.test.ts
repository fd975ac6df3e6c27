import { describe, expect, it } from '@jest/globals';
import { Entity, optional, System, World } from 'rx-world';
import { Observable } from 'rxjs';
import { Dead, Health, netChange, Position, record, spawn } from '../../helpers';
import { survivors } from '../../helpers/gc';

/** Each scene returns weak references only, so that the test's own frames hold nothing. */
type Scene = (world: World) => WeakRef<object>[];

async function retained(scene: Scene): Promise<number> {
  const world = new World();
  const refs = scene(world);
  expect(refs.length).toBeGreaterThan(0);
  const count = await survivors(refs);
  world.dispose();
  return count;
}

const weak = (target: object) => new WeakRef(target);
const ignore = () => {};

function populate(world: World): Entity[] {
  return Array.from({ length: 40 }, () => world.spawn(Position, Health));
}

function streams(world: World): Observable<unknown>[] {
  const query = world.query(Position);
  return [
    query.added$,
    query.removed$,
    query.changed$,
    query.entities$,
    query.size$,
    query.changes$,
    query.perEntity$((entity) => entity.component$(Position)),
    world.entityAdded$([Position], { replay: true }),
    world.componentAdded$(Position),
    world.componentRemoved$(Position),
    world.componentChanged$(Position),
  ];
}

const uses: [string, (world: World) => unknown][] = [
  ['no use at all', ignore],
  ['entities', (world) => world.query(Position).entities],
  ['columns', (world) => world.query(Position, optional(Health)).columns()],
  ['each', (world) => world.query(Position, Health).each(ignore)],
  ['a loop left early', (world) => world.query(Position)[Symbol.iterator]().next()],
  [
    'an observed update',
    (world) => {
      world.componentChanged$(Position).subscribe();
      world.query(Position).update((_entity, position) => {
        position.x++;
      });
    },
  ],
  [
    'an effect',
    (world) =>
      world.query(Position).effect((_entity, position) => () => {
        position.x++;
      }),
  ],
  ['every stream', (world) => streams(world).forEach((stream$) => stream$.subscribe())],
];

describe('the retention check', () => {
  it('counts entities that are still in the world', async () => {
    expect(await retained((world) => populate(world).map(weak))).toBe(40);
  });
});

describe.each(uses)('after %s, a world', (_name, use) => {
  /** Makes a write to a few entities among many, and reads nothing afterwards. */
  const afterWriting =
    (write: (entity: Entity) => object): Scene =>
    (world) => {
      const entities = populate(world);
      use(world);
      return entities
        .filter((_, index) => index % 13 === 0)
        .map(write)
        .map(weak);
    };

  it('lets go of removed entities', async () => {
    const scene = afterWriting((entity) => {
      entity.set(Position, { y: 1 }).destroy();
      return entity;
    });
    expect(await retained(scene)).toBe(0);
  });

  it.each<[string, (entity: Entity) => unknown]>([
    ['removed components', (entity) => entity.remove(Position)],
    ['replaced components', (entity) => entity.add(Position)],
    ['the components of removed entities', (entity) => entity.destroy()],
  ])('lets go of %s', async (_what, write) => {
    const scene = afterWriting((entity) => {
      const position = entity.require(Position);
      write(entity);
      return position;
    });
    expect(await retained(scene)).toBe(0);
  });
});

describe('guarantee 8: what has ended is released', () => {
  it('lets go of entities that were removed inside a loop, a batch and a frame', async () => {
    const scene: Scene = (world) => {
      const refs = populate(world).map(weak);
      streams(world).forEach((stream$) => stream$.subscribe());
      world.addSystem(() =>
        world.batch(() => world.query(Position).each((entity) => entity.destroy())),
      );
      world.update();
      return refs;
    };
    expect(await retained(scene)).toBe(0);
  });

  it('lets go of the subscribers of every stream', async () => {
    const scene: Scene = (world) => {
      const entity = world.spawn(Position);
      const all: Observable<unknown>[] = [
        ...streams(world),
        entity.component$(Position),
        entity.componentAdded$,
      ];
      return all.flatMap((stream$) => {
        const observer = { next: ignore };
        const subscription = stream$.subscribe(observer);
        entity.remove(Position).add(Position).changed(Position);
        subscription.unsubscribe();
        return [weak(observer), weak(subscription)];
      });
    };
    expect(await retained(scene)).toBe(0);
  });

  it('keeps none of 100,000 subscriptions, and shows the next one the present state', async () => {
    const world = new World();
    const { changes$ } = world.query(Position);
    const gone = spawn(world, 'gone', Position);
    const refs = Array.from({ length: 100_000 }, () => {
      const subscription = changes$.subscribe();
      subscription.unsubscribe();
      return weak(subscription);
    });
    gone.destroy();
    spawn(world, 'a', Position);
    expect(await survivors(refs)).toBe(0);
    expect(record(changes$, netChange)).toEqual(['+a']);
  }, 30_000);

  it('lets go of removed systems', async () => {
    const scene: Scene = (world) => {
      const system = new System();
      world.addSystem(system).update();
      world.removeSystem(system);
      return [weak(system)];
    };
    expect(await retained(scene)).toBe(0);
  });

  it('does not keep a world alive through its component types or a removed entity', async () => {
    const entity = new Entity().add(Position, Health, Dead);
    const visit = () => {
      const world = new World().addEntity(entity);
      streams(world).forEach((stream$) => stream$.subscribe());
      world.query(Health, Dead).columns();
      const neighbour = world.spawn(Position, Health, Dead);
      entity.destroy();
      return [weak(world), weak(neighbour)];
    };
    expect(await survivors(visit())).toBe(0);
    expect(entity.has(Health)).toBe(true);
  });
});
