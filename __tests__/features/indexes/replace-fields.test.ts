import { expect, test } from '@jest/globals';
import { component, createIndex, createView, packed, snapshot, World } from 'rx-world';
import { createHistory, createRegistry, load, save } from 'rx-world/persist';
import { createReplica, patches$ } from 'rx-world/sync';
import { record, refusal } from '../../helpers';
import { failAfter } from '../../helpers/fail-after';
import { Issue, setUp } from './issues';

const WHOLE = { fields: 'replace' } as const;
const UNIQUE = { unique: true } as const;

test.each(['upsert', 'upsertMany', 'replaceAll'] as const)(
  '%s deletes the fields that a whole record lacks, in one announced write',
  (method) => {
    const { world, byId } = setUp();
    const issue = byId.upsert({ id: 1, title: 'a', assignee: 'ann' });
    const log = record(world.componentChanged$(Issue), ({ component }) => ({ ...component }));
    const whole = { id: 1, title: 'b' };
    if (method === 'upsert') byId.upsert(whole, WHOLE);
    else byId[method]([whole], WHOLE);
    expect(log).toStrictEqual([whole]);
    expect(issue.require(Issue)).toStrictEqual(whole);
  },
);

test('a field given as undefined is cleared, and an equal record writes nothing', () => {
  const { world, byId } = setUp();
  const issue = byId.upsert({ id: 1, title: 'a' });
  const log = record(world.componentChanged$(Issue), () => 'changed');
  byId.upsert({ id: 1, title: undefined }, WHOLE);
  byId.upsert({ id: 1, title: undefined }, WHOLE);
  byId.upsert({ id: 1 }, WHOLE);
  expect(issue.require(Issue)).toStrictEqual({ id: 1 });
  expect(log).toEqual(['changed']);
});

test('snapshots, views, saves, patches and undo see a cleared field', () => {
  const { world, byId } = setUp();
  const issue = byId.upsert({ id: 1, assignee: 'ann' });
  const registry = createRegistry({ Issue });
  const copy = new World();
  const replica = createReplica(copy, registry);
  patches$(world, registry).subscribe((patch) => replica.apply(patch));
  const unassigned = createView(world.query(Issue), { where: (_entity, dto) => !dto.assignee });
  const history = createHistory(world);
  expect(snapshot(issue, Issue)).toStrictEqual({ id: 1, assignee: 'ann' });

  byId.upsert({ id: 1 }, WHOLE);
  expect(snapshot(issue, Issue)).toStrictEqual({ id: 1 });
  expect(unassigned.entities).toEqual([issue]);
  expect(copy.query(Issue).first!.require(Issue)).toStrictEqual({ id: 1 });
  const [loaded] = load(new World(), registry, save(world, registry));
  expect(loaded.require(Issue)).toStrictEqual({ id: 1 });

  history.undo();
  expect(snapshot(issue, Issue)).toStrictEqual({ id: 1, assignee: 'ann' });
  history.redo();
  expect(snapshot(issue, Issue)).toStrictEqual({ id: 1 });
});

test('a failed transaction brings a cleared field back, unheard', () => {
  const { world, byId } = setUp();
  const issue = byId.upsert({ id: 1, title: 'a' });
  const log = record(world.componentChanged$(Issue));
  failAfter(world, () => byId.upsert({ id: 1 }, WHOLE));
  expect(issue.require(Issue)).toStrictEqual({ id: 1, title: 'a' });
  expect(log).toEqual([]);
});

test('a field with a default gets its own copy of that default', () => {
  const Todo = component('Todo', { id: 0, done: false, labels: ['new'] });
  const world = new World();
  const byId = createIndex(world, Todo, (todo) => todo.id, UNIQUE);
  const [a, b] = byId.upsertMany([1, 2].map((id) => ({ id, done: true, labels: [], extra: 1 })));
  const log = record(world.componentChanged$(Todo), ({ component }) => component.id);
  byId.upsertMany([{ id: 1 }, { id: 2 }], WHOLE);
  byId.upsertMany([{ id: 1 }, { id: 2 }], WHOLE);
  expect(a.require(Todo)).toStrictEqual({ id: 1, done: false, labels: ['new'] });
  expect(a.require(Todo).labels).not.toBe(b.require(Todo).labels);
  expect(log).toEqual([1, 2]);
});

test('a packed field gets its default', () => {
  const Unit = packed('Unit', { id: 'u32', hp: 'f32', mana: 'f32' }, { hp: 0.1 });
  const world = new World();
  const byId = createIndex(world, Unit, (unit) => unit.id, UNIQUE);
  const unit = byId.upsert({ id: 1, hp: 5, mana: 2 });
  const log = record(world.componentChanged$(Unit), () => 'changed');
  byId.upsert({ id: 1, mana: 3 }, WHOLE);
  byId.upsert({ id: 1, mana: 3 }, WHOLE);
  expect({ ...unit.require(Unit) }).toEqual({ id: 1, hp: Math.fround(0.1), mana: 3 });
  expect(log).toEqual(['changed']);
});

test('a class gets what its constructor gives, and keeps what differs in every instance', () => {
  class User {
    id = 0;
    role = 'guest';
    readonly describe = (): string => `${this.name} ${this.role}`;
    private storedName = '';

    get name(): string {
      return this.storedName;
    }

    set name(name: string) {
      this.storedName = name;
    }
  }
  const byId = createIndex(new World(), User, (user) => user.id, UNIQUE);
  const user = byId.upsert({ id: 1, name: 'Ann', role: 'admin' }).require(User);
  byId.upsert({ id: 1, name: 'Ann' }, WHOLE);
  expect(user.describe()).toBe('Ann guest');
  byId.upsert({ id: 1, role: 'admin' }, WHOLE);
  expect(user.describe()).toBe(' admin');
});

test('a class that needs arguments is cleared by create, and keeps its fields without it', () => {
  class User {
    role = 'guest';
    constructor(public id: number) {}
  }
  const world = new World();
  const byId = createIndex(world, User, (user) => user.id, UNIQUE);
  const user = world.spawn(new User(1)).set(User, { role: 'admin' }).require(User);
  byId.upsert({ id: 1 }, WHOLE);
  expect(user.role).toBe('admin');
  byId.upsert({ id: 1 }, { ...WHOLE, create: ({ id }) => new User(id) });
  expect(user.role).toBe('guest');
});

test('a component under a symbol keeps its name', () => {
  const NOTE = Symbol('Note');
  const byId = createIndex<number, { id: number; text?: string }>(
    new World(),
    NOTE,
    (note) => note.id,
    UNIQUE,
  );
  const note = byId.upsert({ id: 1, text: 'a' });
  byId.upsert({ id: 1 }, WHOLE);
  expect(note.require(NOTE)).toStrictEqual({ id: 1, name: NOTE });
});

test('an unknown value for fields is refused', () => {
  const { world, byId } = setUp();
  const error = refusal(() => byId.upsert({ id: 1 }, { fields: 'all' as 'merge' }));
  expect(error.message).toMatch(/'merge' or 'replace'/);
  expect(world.size).toBe(0);
});
