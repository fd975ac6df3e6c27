import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { BehaviorSubject, map } from 'rxjs';
import {
  aggregate$,
  component,
  createIndex,
  createView,
  relation,
  World,
  type Entity,
} from 'rx-world';
import { createHistory, transaction } from 'rx-world/persist';

const Issue = component('Issue', { points: 0, owner: 0 });
const User = component('User', { id: 0, rank: 0 });
const WatchedBy = relation('WatchedBy');
const USER_COUNT = 40;

/** Gives whole numbers below a limit, the same for the same seed. */
function seededRandom(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

// Thousands of rows, added one at a time, split the branches of the tree as well as its leaves.
test.each([
  { seed: 1, steps: 300, spawns: 3 },
  { seed: 2, steps: 80, spawns: 60 },
  { seed: 3, steps: 25, spawns: 900 },
])('joins, windows and aggregates equal a recomputation (%j)', ({ seed, steps, spawns }) => {
  const random = seededRandom(seed);
  const world = new World();
  const users = createIndex(world, User, ({ id }) => id, { unique: true });
  const issues = world.query(Issue);
  const hidden$ = new BehaviorSubject(0);
  const sign$ = new BehaviorSubject(1);
  const window$ = new BehaviorSubject({ offset: 0, limit: 20 });
  const joined = createView(issues, {
    select: (read, { id }, { points, owner }) => ({
      id,
      points,
      rank: read.optional(read.get(users, owner), User)?.rank ?? -1,
    }),
    where: hidden$.pipe(
      map((hidden) => (_entity: Entity, row: { points: number }) => row.points !== hidden),
    ),
    sortBy: sign$.pipe(map((sign) => (_entity: Entity, row: { rank: number }) => sign * row.rank)),
  });
  const page = createView(joined, {
    select: (_read, _entity, row) => row,
    sortBy: (_entity, row) => row.points,
    window: window$,
  });
  const watched = createView(world.query(Issue, WatchedBy(world.query(User))));
  const heard: Record<string, unknown> = {};
  page.rows$.subscribe((rows) => (heard.rows = rows));
  page.total$.subscribe((total) => (heard.total = total));
  aggregate$(page, { of: (_entity, row) => row.rank }).subscribe(({ sum }) => (heard.sum = sum));
  aggregate$(joined, { of: (_e, row) => row.points, groupBy: (_e, row) => row.rank }).subscribe(
    (groups) =>
      (heard.groups = new Map([...groups].map(([key, g]) => [key, [g.count, g.min, g.max]]))),
  );
  const shown = new Set<number>();
  page.added$.subscribe(({ id }) => shown.add(id));
  page.removed$.subscribe(({ id }) => shown.delete(id));
  const history = createHistory(world);

  const recompute = () => {
    const all = issues.entities
      .map((entity) => {
        const { points, owner } = entity.require(Issue);
        return { id: entity.id, points, rank: users.get(owner)?.require(User).rank ?? -1 };
      })
      .filter(({ points }) => points !== hidden$.value)
      .sort((a, b) => sign$.value * (a.rank - b.rank));
    const { offset, limit } = window$.value;
    const rows = [...all].sort((a, b) => a.points - b.points).slice(offset, offset + limit);
    return { all, rows };
  };
  const checkReads = (): void => {
    const { all, rows } = recompute();
    expect(page.rows).toEqual(rows);
    const linked = issues.entities.filter((issue) =>
      issue.targets(WatchedBy).some((user) => user.has(User)),
    );
    expect(watched.entities.map(({ id }) => id).sort()).toEqual(linked.map(({ id }) => id).sort());
    expect(JSON.stringify(joined.rows)).toBe(JSON.stringify(all));
  };
  const anIssue = (): Entity | undefined => issues.entities[random(issues.size || 1)];
  const fields = () => ({ points: random(30), owner: random(USER_COUNT) });
  const writes = [
    () => anIssue()?.set(Issue, fields()),
    () => anIssue()?.destroy(),
    () => users.upsert({ id: random(USER_COUNT), rank: random(6) }),
    () => users.get(random(USER_COUNT))?.destroy(),
    () => users.get(random(USER_COUNT))?.remove(User),
    () => {
      for (const user of world.query(User).entities) anIssue()?.add(WatchedBy(user));
    },
    () => hidden$.next(random(30)),
    () => sign$.next(-sign$.value),
    () => window$.next({ offset: random(issues.size || 1), limit: random(100) }),
    () => issues.update((_entity, issue) => void (issue.points += random(4) === 0 ? 1 : 0)),
    checkReads,
  ];
  const writeSome = (): void => {
    for (let i = random(5); i >= 0; i--) writes[random(writes.length)]();
  };
  const failTransaction = (): void => {
    const work = (): void => {
      writeSome();
      throw new Error('failed');
    };
    expect(() => transaction(world, work)).toThrow(/^failed$/);
  };
  const moves = [
    writeSome,
    () => world.batch(writeSome),
    failTransaction,
    () => history.undo(),
    () => history.redo(),
    () => {
      for (let i = 0; i < spawns; i++) world.spawn(Issue(fields()));
    },
  ];

  for (let step = 0; step < steps; step++) {
    moves[step < 5 ? 5 : random(moves.length)]();
    const { all, rows } = recompute();
    const groups = new Map<number, number[]>();
    for (const { rank, points } of all) {
      const [count, min, max] = groups.get(rank) ?? [0, points, points];
      groups.set(rank, [count + 1, Math.min(min, points), Math.max(max, points)]);
    }
    const sum = rows.reduce((total, { rank }) => total + rank, 0);
    expect(heard).toEqual({ rows, total: all.length, sum, groups });
    expect([...shown].sort()).toEqual(rows.map(({ id }) => id).sort());
    checkReads();
  }
});

/** A finite float as a whole number of the smallest floats. */
function toUnits(value: number): bigint {
  const bits = new BigUint64Array(new Float64Array([Math.abs(value)]).buffer)[0];
  const exponent = bits >> 52n;
  const fraction = bits & (2n ** 52n - 1n);
  const units = exponent === 0n ? fraction : (fraction + 2n ** 52n) << (exponent - 1n);
  return value < 0 ? -units : units;
}

function nearestSum(values: readonly number[]): number {
  const special = values.filter((value) => !Number.isFinite(value));
  if (special.length > 0) return special.reduce((a, b) => a + b);
  const units = values.reduce((total, value) => total + toUnits(value), 0n);
  // Parsing decimal text rounds once, to the nearest float.
  return Number(`${units * 5n ** 1074n}e-1074`);
}

test('a sum is the float nearest to the true sum, whatever has been in it', () => {
  const signedPower = fc
    .tuple(fc.constantFrom(-1074, -900, 0, 846, 847, 899, 900, 953, 970, 1023), fc.boolean())
    .map(([exponent, isNegative]) => (isNegative ? -1 : 1) * 2 ** exponent);
  const number = fc.oneof(
    { arbitrary: signedPower, weight: 20 },
    { arbitrary: fc.double(), weight: 8 },
    { arbitrary: fc.constantFrom(NaN, Infinity, -Infinity, Number.MAX_VALUE, 0.1), weight: 1 },
  );
  const writes = fc.array(fc.tuple(fc.nat(4), number), { maxLength: 40, size: 'max' });
  fc.assert(
    fc.property(writes, (list) => {
      const world = new World();
      const entities = Array.from({ length: 5 }, () => world.spawn(Issue));
      let sum = 0;
      aggregate$(world.query(Issue), { of: (_entity, { points }) => points }).subscribe(
        (summary) => (sum = summary.sum),
      );
      for (const [slot, points] of list) {
        entities[slot].set(Issue, { points });
        expect(sum).toBe(nearestSum(entities.map((entity) => entity.require(Issue).points)));
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});
