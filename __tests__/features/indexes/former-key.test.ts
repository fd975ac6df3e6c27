import { describe, expect, test } from '@jest/globals';
import { component, createIndex, createList, packed, relation, tag, unique, World } from 'rx-world';
import { createHistory } from 'rx-world/persist';
import { applyRemote, isPending, optimistic } from 'rx-world/sync';
import { record, refusal, warningsOf } from '../../helpers';
import { failAfter } from '../../helpers/fail-after';
import { idsOf, Issue, issues, setUp } from './issues';

const FORMER = { formerKey: -1 };
const ChildOf = relation('ChildOf', { exclusive: true, cascade: 'sources', acyclic: true });
const Blocks = relation('Blocks', { data: { weight: 0 } });

test('the entity under the former key takes the record and its key', () => {
  const { byId } = setUp();
  const draft = byId.upsert({ id: -1, title: 'a' });
  expect(byId.upsert({ id: 7 }, FORMER)).toBe(draft);
  expect(byId.keys()).toEqual([7]);
  expect(draft.require(Issue)).toStrictEqual({ id: 7, title: 'a' });
});

test('an unknown or unchanged former key makes a plain upsert', () => {
  const { world, byId } = setUp();
  const issue = byId.upsert({ id: 7 }, FORMER);
  expect(byId.upsert({ id: 7, title: 'a' }, FORMER)).toBe(issue);
  expect(byId.upsert({ id: 7, title: 'b' }, { formerKey: 7 })).toBe(issue);
  expect(world.size).toBe(1);
});

test('upsertMany warns that it takes no former key', () => {
  const warnings = warningsOf(() => setUp().byId.upsertMany([], FORMER as never));
  expect(warnings.map(({ code }) => code)).toEqual(['UNKNOWN_OPTION']);
});

test("a twin's fields fill in what the record lacks, but its defaults do not", () => {
  const Todo = component('Todo', { id: 0, title: '', owner: '', note: '' });
  const byId = createIndex(new World(), Todo, (todo) => todo.id, { unique: true });
  const draft = byId.upsert({ id: -1, note: 'mine' });
  byId.upsert({ id: 7, title: 'pushed', owner: 'ann' });
  byId.upsert({ id: 7, title: 'reply' }, FORMER);
  expect(draft.require(Todo)).toEqual({ id: 7, title: 'reply', owner: 'ann', note: 'mine' });
});

test("with fields: 'replace', only the record's fields are left", () => {
  const { byId } = setUp();
  const draft = byId.upsert({ id: -1, title: 'a' });
  byId.upsert({ id: 7, assignee: 'ann' });
  byId.upsert({ id: 7 }, { ...FORMER, fields: 'replace' });
  expect(draft.require(Issue)).toStrictEqual({ id: 7 });
});

function setUpTwin() {
  const { world, byId } = setUp();
  const Selected = tag('Selected');
  const Size = packed('Size', { height: 'f32' });
  const selection = unique(world, Selected);
  const draft = byId.upsert({ id: -1 }).add(Size({ height: 1 }));
  const list = createList(byId);
  list.replace(issues(1, 7, 2));
  const [first, twin, last] = list.entities;
  const parent = world.spawn();
  for (const entity of list.entities) entity.add(ChildOf(parent));
  twin.add(Selected, Size({ height: 40 }), Blocks(first, { weight: 2 }), Blocks(draft));
  last.add(Blocks(twin, { weight: 3 }));
  const children = [world.spawn(ChildOf(twin)), world.spawn(ChildOf(twin))];
  const expectRolesOf = (entity: typeof twin): void => {
    expect(byId.get(7)).toBe(entity);
    expect(list.entities.map(({ id }) => id)).toEqual([first.id, entity.id, last.id]);
    expect(idsOf(parent.sources(ChildOf))).toBe('1,7,2');
    expect(entity.sources(ChildOf).map(({ id }) => id)).toEqual(children.map(({ id }) => id));
    expect(entity.require(Blocks(first)).weight).toBe(2);
    expect(last.require(Blocks(entity)).weight).toBe(3);
    expect(entity.require(Size).height).toBe(40);
    expect(selection.entity).toBe(entity);
  };
  return { world, byId, list, draft, twin, expectRolesOf };
}

test("a twin's components, links and places move to the original, in one step", () => {
  const { byId, list, draft, twin, expectRolesOf } = setUpTwin();
  const holders = record(byId.get$(7), (entity) => entity?.id);
  const rows = record(list.entities$, (entities) => entities.at(1)?.id);
  byId.upsert({ id: 7 }, FORMER);
  expectRolesOf(draft);
  expect(twin.isAlive).toBe(false);
  expect(draft.has(Blocks(draft))).toBe(false);
  expect(holders).toEqual([twin.id, draft.id]);
  expect(rows).toEqual([twin.id, draft.id]);
  list.dispose();
  expect(byId.keys()).toEqual([7]);
});

test('a twin is merged beneath a pending change too', () => {
  const { world, byId, draft, expectRolesOf } = setUpTwin();
  optimistic(world, () => draft.set(Issue, { title: 'mine' }));
  applyRemote(world, () => byId.upsert({ id: 7 }, FORMER));
  expectRolesOf(draft);
  expect(draft.require(Issue)).toEqual({ id: 7, title: 'mine' });
});

test('a failed transaction gives everything back to the twin', () => {
  const { world, byId, draft, twin, expectRolesOf } = setUpTwin();
  failAfter(world, () => byId.upsert({ id: 7 }, FORMER));
  expectRolesOf(twin);
  expect(byId.get(-1)).toBe(draft);
});

test('a record that another index refuses leaves both entities as they were', () => {
  const { world, byId, twin, expectRolesOf } = setUpTwin();
  createIndex(world, Issue, (issue) => issue.title, { unique: true });
  byId.upsert({ id: 1, title: 'taken' });
  expect(refusal(() => byId.upsert({ id: 7, title: 'taken' }, FORMER)).code).toBe('DUPLICATE_KEY');
  expectRolesOf(twin);
});

test("a list with both entities keeps the earlier place, and the app's twin keeps the original alive", () => {
  const { byId } = setUp();
  byId.upsert({ id: 7 });
  const list = createList(byId);
  list.replace(issues(7, 1, -1));
  byId.upsert({ id: 7 }, FORMER);
  expect(idsOf(list.entities)).toBe('7,1');
  list.dispose();
  expect(byId.keys()).toEqual([7]);
});

test('after a failed merge, an entity that a list spawned still leaves with the list', () => {
  const { world, byId } = setUp();
  byId.upsert({ id: 7 });
  const list = createList(byId);
  list.replace(issues(-1));
  failAfter(world, () => byId.upsert({ id: 7 }, FORMER));
  list.dispose();
  expect(byId.keys()).toEqual([7]);
});

describe.each(['reply first', 'push first', 'page first'])('an optimistic create, %s', (order) => {
  const saved = { id: 7, title: 'new', assignee: 'ann' };

  function create() {
    const { world, byId } = setUp();
    const history = createHistory(world);
    const list = createList(byId);
    const creation = optimistic(world, () => byId.upsert({ id: -1, title: 'new' }));
    const draft = creation.result;
    const push = (): unknown => applyRemote(world, () => byId.upsert(saved));
    const hearFromServer = (): void => {
      if (order === 'push first') push();
      if (order === 'page first') list.replace([saved]);
      creation.confirm(() => byId.upsert(saved, FORMER));
      push();
      list.append([saved]);
      expect(world.size).toBe(1);
      expect(byId.get(7)).toBe(draft);
      expect(list.entities[0]).toBe(draft);
    };
    return { world, byId, history, draft, hearFromServer };
  }

  test('stays the same entity, and its streams go on', () => {
    const { draft, hearFromServer } = create();
    const log = record(draft.component$(Issue), (issue) => ({ ...issue }));
    hearFromServer();
    expect(log).toEqual([{ id: -1, title: 'new' }, saved]);
    expect(isPending(draft)).toBe(false);
  });

  test('keeps a second pending edit on top until that is rejected', () => {
    const { world, draft, hearFromServer } = create();
    const edit = optimistic(world, () => draft.set(Issue, { title: 'edited' }));
    hearFromServer();
    expect(draft.require(Issue)).toEqual({ ...saved, title: 'edited' });
    edit.reject();
    expect(draft.require(Issue)).toEqual(saved);
  });

  test("undo takes back a later edit, and never the server's key or record", () => {
    const { world, byId, history, draft, hearFromServer } = create();
    const edit = optimistic(world, () => draft.set(Issue, { title: 'edited' }));
    hearFromServer();
    edit.confirm();
    history.undo();
    expect(draft.require(Issue)).toEqual(saved);
    history.undo();
    expect(byId.keys()).toEqual([7]);
    expect(byId.get(7)).toBe(draft);
  });
});
