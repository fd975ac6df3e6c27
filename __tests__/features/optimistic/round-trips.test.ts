// A remote write takes the pending changes off and puts them on again. These are the cases in which
// an entity seems to come back as it was, and does not.
import { expect, test } from '@jest/globals';
import { component, createIndex, createView, World, type Entity } from 'rx-world';
import { transaction } from 'rx-world/persist';
import { applyRemote, optimistic } from 'rx-world/sync';
import { record } from '../../helpers';

const Issue = component<{ id: number; slug: string; status: string; points: number }>('Issue');

function setUp() {
  const world = new World();
  const bySlug = createIndex(world, Issue, ({ slug }) => slug, { unique: true });
  const [a, b] = ['a', 'b'].map((slug, id) =>
    bySlug.upsert({ id, slug, status: 'open', points: 1 }),
  );
  const describe = (entity: Entity) => Object.values(entity.require(Issue)).join(' ');
  const log = record(world.query(Issue).changed$, describe);
  return { world, bySlug, a, b, log };
}

test('a remote write to another entity reads the base, and tells only of that entity', () => {
  const { world, a, b, log } = setUp();
  const byStatus = createIndex(world, Issue, ({ status }) => status);
  const open = createView(world.query(Issue), {
    where: (_entity, { status }) => status === 'open',
  });
  const sizes = record(open.entities$, ({ length }) => length);
  const pending = optimistic(world, () => a.set(Issue, { status: 'done' }));
  const read = () => [a.require(Issue).status, [...byStatus.get('done')].length, open.size];

  const seen = applyRemote(world, () => {
    b.set(Issue, { points: 2 });
    return read();
  });

  expect(seen).toEqual(['open', 0, 2]);
  expect(read()).toEqual(['done', 1, 1]);
  pending.reject();
  expect(log).toEqual(['0 a done 1', '1 b open 2', '0 a open 1']);
  expect(sizes).toEqual([2, 1, 2]);
});

test('a remote write to another field of a pending entity is heard', () => {
  const { world, a, log } = setUp();
  optimistic(world, () => a.set(Issue, { status: 'done' }));
  applyRemote(world, () => a.set(Issue, { points: 2 }));
  expect(log).toEqual(['0 a done 1', '0 a done 2']);
});

test('a remote write to a covered field is heard at the reject', () => {
  const { world, a, b, log } = setUp();
  const pending = optimistic(world, () => a.set(Issue, { status: 'done' }));
  applyRemote(world, () => a.set(Issue, { status: 'review' }));
  applyRemote(world, () => b.set(Issue, { points: 2 }));
  pending.reject();
  expect(log).toEqual(['0 a done 1', '1 b open 2', '0 a review 1']);
});

test('a pending key goes when a remote write takes it, and comes back when one frees it', () => {
  const { world, bySlug, a, b, log } = setUp();
  optimistic(world, () => a.set(Issue, { slug: 'c' }));
  applyRemote(world, () => b.set(Issue, { slug: 'c' }));
  expect(bySlug.get('c')).toBe(b);
  expect(log.splice(0).sort()).toEqual(['0 a open 1', '0 c open 1', '1 c open 1']);
  applyRemote(world, () => b.set(Issue, { slug: 'b' }));
  expect(bySlug.get('c')).toBe(a);
  expect(log.sort()).toEqual(['0 c open 1', '1 b open 1']);
});

test('rejecting the later of two changes to one field shows the earlier', () => {
  const { world, a, log } = setUp();
  optimistic(world, () => a.set(Issue, { status: 'review' }));
  optimistic(world, () => a.set(Issue, { status: 'done' })).reject();
  expect(log).toEqual(['0 a review 1', '0 a done 1', '0 a review 1']);
});

test('a change that applies again is heard, though an earlier one on its entity is as it was', () => {
  const { world, a, b, log } = setUp();
  optimistic(world, () => a.set(Issue, { status: 'done' }));
  optimistic(world, () => a.set(Issue, { slug: 'c' }));
  applyRemote(world, () => b.set(Issue, { slug: 'c' }));
  log.length = 0;
  applyRemote(world, () => b.set(Issue, { slug: 'b' }));
  expect(log.sort()).toEqual(['0 c done 1', '1 b open 1']);
});

test('a change that applies again is heard when it takes the place of one that no longer does', () => {
  const { world, a, b, log } = setUp();
  const Tag = component<{ name: string }>('Tag');
  createIndex(world, Tag, ({ name }) => name, { unique: true });
  a.add(Tag({ name: 'x' }));
  b.add(Tag({ name: 'y' }));
  optimistic(world, () => a.set(Issue, { slug: 'c' }));
  applyRemote(world, () => b.set(Issue, { slug: 'c' }));
  optimistic(world, () => a.set(Tag, { name: 'z' }));
  log.length = 0;
  applyRemote(world, () => b.set(Issue, { slug: 'b' }).set(Tag, { name: 'z' }));
  expect(log.sort()).toEqual(['0 c open 1', '1 b open 1']);
  expect(a.require(Tag).name).toBe('x');
});

test('a failed transaction takes back a remote write, and keeps the pending change', () => {
  const { world, a, b, log } = setUp();
  const pending = optimistic(world, () => a.set(Issue, { status: 'done' }));
  const pushAndFail = () => {
    applyRemote(world, () => b.set(Issue, { points: 2 }));
    throw new Error('No.');
  };
  expect(() => transaction(world, pushAndFail)).toThrow('No.');
  expect([a.require(Issue).status, b.require(Issue).points]).toEqual(['done', 1]);
  pending.reject();
  expect(log).toEqual(['0 a done 1', '0 a open 1']);
});

test('an ordinary write overrides a change that has been pending since an earlier task', async () => {
  const { world, a } = setUp();
  const pending = optimistic(world, () => a.set(Issue, { status: 'done' }));
  await new Promise((resolve) => setTimeout(resolve));
  a.set(Issue, { status: 'review' });
  pending.reject();
  expect(a.require(Issue).status).toBe('review');
});
