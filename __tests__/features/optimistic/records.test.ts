import { expect, test } from '@jest/globals';
import { component, createIndex, packed, relation, World } from 'rx-world';
import { transaction } from 'rx-world/persist';
import { applyRemote, isPending, optimistic } from 'rx-world/sync';

const Issue = component<{ id: number; title?: string; assignee?: string }>('Issue');
const Position = packed('Position', { x: 'f64' });
const Blocks = relation('Blocks');
const WHOLE = { fields: 'replace' } as const;

function openIndex() {
  const world = new World();
  return { world, byId: createIndex(world, Issue, ({ id }) => id, { unique: true }) };
}

/** A pending draft, and the twin that a push has brought in. */
function openTwins() {
  const { world, byId } = openIndex();
  const creation = optimistic(world, () => byId.upsert({ id: -1, title: 'Leak' }));
  const twin = applyRemote(world, () => byId.upsert({ id: 7, title: 'Leak' }));
  const reply = () =>
    creation.confirm(() => byId.upsert({ id: 7, title: 'Leak' }, { formerKey: -1 }));
  return { world, byId, draft: creation.result, twin, reply };
}

test.each(['upsert', 'add'])('a pending %s on a draft does not bring its former key back', (by) => {
  const { world, byId, draft, reply } = openTwins();
  const record = { id: -1, title: 'Drip' };
  const edit = optimistic(world, () =>
    by === 'add' ? draft.add(Issue(record)) : byId.upsert(record),
  );
  reply();
  expect(draft.get(Issue)).toEqual({ id: 7, title: 'Drip' });
  edit.confirm();
  expect(draft.get(Issue)).toEqual({ id: 7, title: 'Drip' });
  expect(byId.keys()).toEqual([7]);
});

test.each(['confirm', 'reject'] as const)(
  "a twin's pending fields, components and links move to the original, until a %s",
  (verdict) => {
    const { world, byId, draft, twin, reply } = openTwins();
    const other = byId.upsert({ id: 2 });
    const edit = optimistic(world, () => {
      twin.set(Issue, { title: 'Drip' }).add(Position({ x: 3 }), Blocks(other), Blocks(draft));
      other.add(Blocks(twin));
    });
    const shown = () => [
      draft.require(Issue).title,
      draft.get(Position)?.x,
      draft.targets(Blocks).map(({ id }) => id),
      other.targets(Blocks).map(({ id }) => id),
    ];
    const edited = ['Drip', 3, [other.id], [draft.id]];
    reply();
    expect([twin.isAlive, isPending(draft)]).toEqual([false, true]);
    expect(shown()).toEqual(edited);
    edit[verdict]();
    expect(shown()).toEqual(verdict === 'confirm' ? edited : ['Leak', undefined, [], []]);
  },
);

test("a twin's pending removal hides the original, and a reject brings that back", () => {
  const { world, byId, draft, twin, reply } = openTwins();
  const removal = optimistic(world, () => twin.destroy());
  reply();
  expect(world.size).toBe(0);
  removal.reject();
  expect(byId.get(7)).toBe(draft);
  expect(world.size).toBe(1);
});

test('a failed transaction gives a twin its pending changes back', () => {
  const { world, draft, twin, reply } = openTwins();
  const edit = optimistic(world, () => twin.set(Issue, { title: 'Drip' }));
  const replyAndFail = () => {
    reply();
    throw new Error('planned');
  };
  expect(() => transaction(world, replyAndFail)).toThrow('planned');
  edit.confirm();
  expect(twin.get(Issue)).toEqual({ id: 7, title: 'Drip' });
  expect(draft.get(Issue)).toEqual({ id: -1, title: 'Leak' });
});

test.each(['ordinary', 'optimistic'])(
  'an %s whole record keeps a field cleared when an older change that cleared it is rejected',
  (sort) => {
    const { world, byId } = openIndex();
    const issue = byId.upsert({ id: 1, assignee: 'Ann' });
    const clear = () => byId.upsert({ id: 1 }, WHOLE);
    const older = optimistic(world, clear);
    if (sort === 'ordinary') clear();
    else optimistic(world, clear);
    older.reject();
    expect(Object.keys(issue.require(Issue))).toEqual(['id']);
  },
);

test('a whole record keeps a default when an older change that set it is rejected', () => {
  const Task = component('Task', { id: 0, size: 1 });
  const world = new World();
  const byId = createIndex(world, Task, ({ id }) => id, { unique: true });
  const task = byId.upsert({ id: 1, size: 5 });
  const older = optimistic(world, () => task.set(Task, { size: 1 }));
  byId.upsert({ id: 1 }, WHOLE);
  older.reject();
  expect(task.require(Task).size).toBe(1);
});
