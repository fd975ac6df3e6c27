import { expect, test } from '@jest/globals';
import {
  aggregate$,
  anyOf,
  component,
  createView,
  Disabled,
  not,
  optional,
  packed,
  relation,
  snapshot,
  tag,
  World,
  type Entity,
  type Query,
} from 'rx-world';
import { autosave, createHistory, createRegistry, load, save } from 'rx-world/persist';
import { createReplica } from 'rx-world/sync';
import { record, warningsOf } from '../../helpers';
import { failAfter } from '../../helpers/fail-after';
import { binary, formats, json, overWire } from './fixtures';

interface Ticket {
  id: number;
  owner?: string | null;
  state: { is: 'open' } | { is: 'closed'; reason: string } | 'unknown';
}
const Ticket = component<Ticket>('Ticket');
const Body = packed('Body', { x: 'f64' });
const Boss = tag('Boss');
const ChildOf = relation('ChildOf', { exclusive: true, cascade: 'sources' });
const Owes = relation('Owes', { data: { amount: 0 } });
const registry = createRegistry({ Ticket, Body, Boss, ChildOf, Owes });

const TICKETS: readonly Ticket[] = [
  { id: 1, state: 'unknown' },
  { id: 1, state: { is: 'open' }, owner: null },
  { id: 1, state: { is: 'closed', reason: 'done' }, owner: 'Ada' },
  { id: 1, state: { is: 'open' }, owner: undefined },
  { id: 1, state: { is: 'open' } },
];

function replicate(source: World, { send$ }: typeof json, query?: Query) {
  const world = new World();
  const replica = createReplica(world, registry);
  const applied = record(send$(source, registry, { query }), (patch) =>
    replica.apply(overWire(patch)),
  );
  return { world, replica, applied };
}

/** A view and an aggregate of a world, and a check that they and its snapshots equal a recomputation. */
function followResults(world: World): () => void {
  const bodies = world.query(Body, optional(Owes(world.query(Boss))));
  const view = createView(bodies, {
    select: (read, entity, body, debt) => {
      const parent = read.optional(read.target(entity, ChildOf), Body);
      return { id: entity.id, body, total: body.x + (debt?.amount ?? 0) + (parent?.x ?? 0) };
    },
    sortBy: (_entity, row) => [row.total, row.id],
    window: { limit: 4 },
  });
  const rows = record(view.rows$);
  const totals = record(aggregate$(bodies, { of: (_entity, body) => body.x }), ({ sum }) => sum);
  return () => {
    const expected = bodies.entities.map((entity) => {
      const { x } = entity.require(Body);
      const boss = entity.targets(Owes).find((other) => other.has(Boss) && !other.has(Disabled));
      const debt = boss ? entity.require(Owes(boss)).amount : 0;
      const total = x + debt + (entity.target(ChildOf)?.get(Body)?.x ?? 0);
      return { id: entity.id, body: { x }, total };
    });
    expect(totals.at(-1)).toBe(expected.reduce((sum, { body }) => sum + body.x, 0));
    expected.sort((a, b) => a.total - b.total || a.id - b.id);
    expect(rows.at(-1)).toEqual(expected.slice(0, 4));
    for (const entity of bodies) {
      expect(snapshot(entity, Ticket)).toEqual(entity.get(Ticket));
      expect(snapshot(entity, Owes)).toEqual(entity.get(Owes));
    }
  };
}

function describeEntities(entities: readonly Entity[], idOf: (entity: Entity) => unknown) {
  const idsOf = (targets: readonly Entity[]) =>
    targets.filter((target) => entities.includes(target)).map(idOf);
  const described = entities.map((entity) => {
    const debts = entity.targets(Owes).filter((target) => entities.includes(target));
    return {
      id: idOf(entity) as number,
      isBoss: entity.has(Boss),
      x: entity.require(Body).x,
      ticket: entity.get(Ticket),
      children: idsOf(entity.sources(ChildOf)),
      debts: debts.map((target) => [idOf(target), entity.require(Owes(target)).amount]),
    };
  });
  return described.sort((a, b) => a.id - b.id);
}

test.each([1, 2])(
  'replicas of queries with relation terms, and their views, follow any writes (seed %i)',
  (seed) => {
    let state = seed;
    const below = (limit: number): number => {
      state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
      return Math.floor((state / 2 ** 32) * limit);
    };
    const pick = <T>(items: readonly T[]): T => items[below(items.length)];
    const world = new World();
    const [first, second] = Array.from({ length: 8 }, () => world.spawn(Body));
    const history = createHistory(world);
    const bosses = world.query(Boss);
    const everyone = world.query(Body, optional(Disabled));
    const queries = [
      everyone,
      world.query(ChildOf(bosses)),
      world.query(Body, not(ChildOf(bosses))),
      world.query(Body, not(ChildOf(first))),
      world.query(anyOf(Owes(second), Owes(world.query(ChildOf(bosses))))),
    ];
    const replicas = queries.map((query, index) => ({
      query,
      ...replicate(world, (seed + index) % 2 === 0 ? json : binary, query),
    }));
    const checks = [world, ...replicas.map((replica) => replica.world)].map(followResults);

    const write = (): void => {
      if (everyone.size < 5) world.spawn(Body({ x: below(9) }));
      const [entity, other] = [pick(everyone.entities), pick(everyone.entities)];
      pick<() => unknown>([
        () => world.spawn(Body, ChildOf(other)),
        () => entity.destroy(),
        () => (entity.has(Boss) ? entity.remove(Boss) : entity.add(Boss)),
        () => entity.add(Boss),
        () => (entity.has(Disabled) || below(2) ? entity.remove(Disabled) : entity.add(Disabled)),
        () => entity.add(ChildOf(other)),
        () => entity.remove(pick([ChildOf, Owes, Owes(other), Ticket])),
        () => entity.add(Owes(other, { amount: below(9) })),
        () => entity.has(Owes) && entity.set(Owes, { amount: below(9) }),
        () => entity.add(Ticket(pick(TICKETS))),
        () => entity.has(Ticket) && entity.set(Ticket, pick(TICKETS)),
        () =>
          pick([everyone, world.query(Body, ChildOf(bosses))] as (typeof everyone)[]).updateChunks(
            ({ start }, { x }) => void (x[start] = below(9)),
          ),
      ])();
    };
    const writeSeveral = (): void => {
      for (let count = 0; count < 4; count++) write();
    };
    for (let step = 0; step < 120; step++) {
      pick<() => unknown>([
        write,
        () => world.batch(writeSeveral),
        () => failAfter(world, writeSeveral),
        () => history.undo(),
        () => (below(8) ? history.redo() : load(world, registry, save(world, registry))),
      ])();
      for (const { query, world: copy, replica, applied } of replicas) {
        const copies = copy.query(optional(Disabled)).entities;
        expect(applied.filter((result) => result !== true)).toEqual([]);
        expect(describeEntities(copies, (entity) => replica.sourceIdOf(entity))).toStrictEqual(
          describeEntities(query.entities, ({ id }) => id),
        );
      }
      for (const check of checks) check();
    }
  },
);

test('an autosave restores each shape of a record without defaults over any other', async () => {
  for (const stored of TICKETS) {
    const world = new World();
    const storage = new Map<string, string>();
    const saver = autosave(world, registry, { key: 'tickets', storage });
    world.spawn(Ticket(stored));
    await saver.flush();
    for (const unsaved of TICKETS) {
      world.query(Ticket).single().add(Ticket(unsaved));
      await saver.reload();
      expect(world.query(Ticket).single().require(Ticket)).toStrictEqual(stored);
    }
    await saver.dispose();
  }
});

test.each(formats)(
  'a replica takes each shape of a record without defaults from $name patches, with no warning',
  (format) => {
    const source = new World();
    const entity = source.spawn();
    const { replica } = replicate(source, format);
    const warnings = warningsOf(() => {
      for (const ticket of [...TICKETS, ...[...TICKETS].reverse()]) {
        entity.add(Ticket(ticket));
        expect(replica.entityOf(entity.id)!.require(Ticket)).toStrictEqual(ticket);
      }
    });
    expect(warnings).toEqual([]);
  },
);
