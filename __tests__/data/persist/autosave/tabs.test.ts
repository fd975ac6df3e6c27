import { describe, expect, test } from '@jest/globals';
import { component, createIndex, relation, tag, World, type Entity } from 'rx-world';
import { autosave, createRegistry, load, type AutosaveStorage } from 'rx-world/persist';
import { reactive } from 'vue';
import { collectWarnings, states } from './fixture';

const ChildOf = relation('ChildOf', { exclusive: true, cascade: 'sources', acyclic: true });
const Note = component('Note', { text: '' });
const Focus = component('Focus', { note: null as Entity | null });
const Selected = tag('Selected');
const registry = createRegistry({ Note, Focus, ChildOf });
const warnings = collectWarnings();

const textsOf = (world: World) => world.query(Note).entities.map((each) => each.require(Note).text);

function textsIn(text: string | undefined): string[] {
  const world = new World();
  load(world, registry, text!);
  return textsOf(world);
}

async function openTab(storage: AutosaveStorage) {
  const world = new World();
  const saver = autosave(world, registry, { key: 'notes', storage });
  await saver.ready;
  const add = (text: string) => world.spawn(Note({ text }));
  return { world, saver, add };
}

const asynchronous = (map: Map<string, string>): AutosaveStorage => ({
  get: (key) => Promise.resolve(map.get(key)),
  set: (key, text) => Promise.resolve().then(() => map.set(key, text)),
  delete: (key) => Promise.resolve().then(() => map.delete(key)),
});

describe.each([
  ['a synchronous', (map: Map<string, string>): AutosaveStorage => map],
  ['an asynchronous', asynchronous],
])('with %s storage', (_, wrap) => {
  async function openTabs() {
    const map = new Map<string, string>();
    return { map, a: await openTab(wrap(map)), b: await openTab(wrap(map)) };
  }

  async function openConflict() {
    const { map, a, b } = await openTabs();
    a.add('from A');
    b.add('from B');
    expect([await a.saver.flush(), await b.saver.flush()]).toEqual([true, false]);
    return { map, a, b };
  }

  test('a tab without changes follows, and only what differs is written to its world', async () => {
    const { a, b } = await openTabs();
    const [first, second, third] = ['1', '2', '3'].map(a.add);
    second.add(ChildOf(first));
    await a.saver.flush();
    await b.saver.flush();
    const copies = [...b.world.query(Note).entities];
    copies[0].add(Selected);
    const untouched = copies[1].require(Note);

    first.set(Note, { text: 'one' });
    third.destroy();
    a.add('4').add(ChildOf(first), Focus({ note: second }));
    a.world.resources.add(Focus({ note: first }));
    await a.saver.flush();
    expect(await b.saver.flush()).toBe(true);

    const added = b.world.query(Focus).single();
    expect([textsOf(b.world), b.world.size]).toEqual([['one', '2', '4'], 3]);
    expect([copies[0].require(Note).text, copies[0].has(Selected)]).toEqual(['one', true]);
    expect(copies[1].require(Note)).toBe(untouched);
    expect(added.require(Focus).note).toBe(copies[1]);
    expect(b.world.resources.require(Focus).note).toBe(copies[0]);
    expect(copies[0].sources(ChildOf).map(({ id }) => id)).toEqual([copies[1].id, added.id]);
  });

  test('a child that moved away from a destroyed parent is followed in place', async () => {
    const { a, b } = await openTabs();
    const [parent, child] = ['parent', 'child'].map(a.add);
    child.add(ChildOf(parent));
    await a.saver.flush();
    await b.saver.flush();
    const copy = b.world.query(ChildOf).single();
    child.add(ChildOf(a.add('new parent')));
    parent.destroy();
    await a.saver.flush();
    await b.saver.flush();
    expect([b.world.size, copy.target(ChildOf)?.require(Note).text]).toEqual([2, 'new parent']);
  });

  test('an exchange of unique values is followed', async () => {
    const { a, b } = await openTabs();
    createIndex(b.world, Note, ({ text }) => text, { unique: true });
    const [x, y] = ['x', 'y'].map(a.add);
    await a.saver.flush();
    await b.saver.flush();
    const copies = [...b.world.query(Note).entities];
    x.set(Note, { text: 'y' });
    y.set(Note, { text: 'x' });
    await a.saver.flush();
    expect(await b.saver.flush()).toBe(true);
    expect(copies.map((copy) => copy.require(Note).text)).toEqual(['y', 'x']);
  });

  test('a conflict keeps both texts, in the status and in the storage', async () => {
    const { map, b } = await openConflict();
    const [theirs, ours] = [map.get('notes'), map.get('notes.conflict')];
    expect([textsIn(theirs), textsIn(ours)]).toEqual([['from A'], ['from B']]);
    expect(b.saver.status).toEqual({ state: 'conflict', ours, theirs });
    expect(warnings.map(({ code }) => code)).toEqual(['AUTOSAVE_CONFLICT']);
    b.add('later');
    expect([await b.saver.dispose(), map.get('notes')]).toEqual([false, theirs]);
    expect(textsIn(map.get('notes.conflict'))).toEqual(['from B', 'later']);
  });

  test('overwrite ends a conflict in favour of this tab', async () => {
    const { map, b } = await openConflict();
    expect([await b.saver.overwrite(), b.saver.status.state]).toEqual([true, 'saved']);
    expect([textsIn(map.get('notes')), [...map.keys()]]).toEqual([['from B'], ['notes']]);
  });

  test('overwrite does not replace a save that came after the conflict was shown', async () => {
    const { map, a, b } = await openConflict();
    a.add('more');
    await a.saver.flush();
    expect(await b.saver.overwrite()).toBe(false);
    expect(b.saver.status).toMatchObject({ state: 'conflict', theirs: map.get('notes') });
    expect(textsIn(map.get('notes'))).toEqual(['from A', 'more']);
  });

  test('reload ends a conflict in favour of the other tab', async () => {
    const { map, b } = await openConflict();
    const log = states(b.saver);
    expect([await b.saver.reload(), log]).toEqual([true, ['conflict', 'saved']]);
    expect([textsOf(b.world), [...map.keys()]]).toEqual([['from A'], ['notes']]);
  });

  test('a cleared save stays away until the world changes', async () => {
    const { map, a, b } = await openTabs();
    a.add('stored');
    await a.saver.flush();
    a.add('pending');
    const cleared = a.saver.clear();
    await a.saver.dispose();
    expect([await cleared, map.size, a.world.size]).toEqual([true, 0, 2]);
    await b.saver.clear();
    b.add('new');
    await b.saver.dispose();
    expect(textsIn(map.get('notes'))).toEqual(['new']);
  });

  test('flush stores what changed during its write, and what subscribers added to a restore', async () => {
    const { map, a, b } = await openTabs();
    a.add('first');
    const flushed = a.saver.flush();
    a.add('second');
    expect([await flushed, textsIn(map.get('notes'))]).toEqual([true, ['first', 'second']]);
    b.world.entityAdded$([Note]).subscribe((note) => note.set(Note, { text: 'seen' }));
    expect([await b.saver.flush(), textsIn(map.get('notes'))]).toEqual([true, ['seen', 'seen']]);
  });

  test('a handle works through reactive(), and saves at the end of await using', async () => {
    const { map, a } = await openTabs();
    const saver = reactive(a.saver);
    a.add('kept');
    expect(saver.status.state).toBe('pending');
    await saver[Symbol.asyncDispose]();
    expect(textsIn(map.get('notes'))).toEqual(['kept']);
  });
});

test('a storage that ignores its keys keeps the first save in a conflict, and can be cleared', async () => {
  let file: string | undefined;
  const storage = { get: () => file, set: (_: string, text: string) => (file = text) };
  const [a, b] = [await openTab(storage), await openTab(storage)];
  a.add('from A');
  b.add('from B');
  await a.saver.flush();
  await b.saver.flush();
  expect([b.saver.status.state, textsIn(file)]).toEqual(['conflict', ['from A']]);
  expect(await b.saver.clear()).toBe(true);
  expect(await (await openTab(storage)).saver.ready).toBe('empty');
});

test('a removal that is rejected is a failure with a warning', async () => {
  const error = new Error('offline');
  const { saver } = await openTab({
    get: () => null,
    set() {},
    delete: () => Promise.reject(error),
  });
  expect([await saver.clear(), saver.status]).toEqual([false, { state: 'failed', error }]);
  expect(warnings).toEqual([
    { code: 'AUTOSAVE_FAILED', message: 'The autosave "notes" cannot save. offline' },
  ]);
});
