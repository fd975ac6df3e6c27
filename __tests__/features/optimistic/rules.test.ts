import { expect, test } from '@jest/globals';
import { component, createIndex, packed, relation, tag, unique, World } from 'rx-world';
import { createHistory, createRegistry } from 'rx-world/persist';
import { applyRemote, isPending, optimistic, patches$ } from 'rx-world/sync';

const Issue = component('Issue', { key: 0, title: '' });
const ChildOf = relation('ChildOf', { exclusive: true, acyclic: true, cascade: 'sources' });

function setUp() {
  const world = new World();
  const byKey = createIndex(world, Issue, ({ key }) => key, { unique: true });
  const [a, b] = [1, 2].map((key) => world.spawn(Issue({ key })));
  const keys = () => [a, b].map((entity) => entity.require(Issue).key);
  return { world, byKey, a, b, keys };
}

test('an exchange of two keys outlasts a remote write, and can be confirmed and undone', () => {
  const { world, a, b, keys } = setUp();
  const history = createHistory(world);
  const pending = optimistic(world, () => {
    a.set(Issue, { key: -1 });
    b.set(Issue, { key: 1 });
    a.set(Issue, { key: 2 });
  });
  applyRemote(world, () => world.spawn(Issue({ key: 3 })));
  expect(keys()).toEqual([2, 1]);
  pending.confirm();
  expect(keys()).toEqual([2, 1]);
  history.undo();
  expect(keys()).toEqual([1, 2]);
});

test('a change whose key is taken is passed over whole, and shows again when the key is free', () => {
  const { world, a, b, keys } = setUp();
  optimistic(world, () => {
    a.set(Issue, { key: 3 });
    b.set(Issue, { key: 4 });
  });
  const rival = applyRemote(world, () => world.spawn(Issue({ key: 3 })));
  expect(keys()).toEqual([1, 2]);
  applyRemote(world, () => rival.destroy());
  expect(keys()).toEqual([3, 4]);
});

test('a confirmed change waits for the older change that frees its key', () => {
  const { world, a, b, keys } = setUp();
  const frees = optimistic(world, () => a.set(Issue, { key: 3 }));
  optimistic(world, () => b.set(Issue, { key: 1 })).confirm();
  expect(keys()).toEqual([3, 1]);
  frees.confirm();
  expect(keys()).toEqual([3, 1]);
  expect(isPending(b)).toBe(false);
});

test('a confirmed removal does not cascade to a child that an older change has moved out', () => {
  const { world, a: parent, b: child } = setUp();
  child.add(ChildOf(parent));
  const move = optimistic(world, () => child.remove(ChildOf));
  optimistic(world, () => parent.destroy()).confirm();
  move.confirm();
  expect([parent.isAlive, child.isAlive]).toEqual([false, true]);
});

test('a removed entity does not come back once an ordinary write has taken its key', () => {
  const { world, byKey, a } = setUp();
  const pending = optimistic(world, () => a.destroy());
  const successor = world.spawn(Issue({ key: 1 }));
  pending.reject();
  expect(a.isAlive).toBe(false);
  expect(byKey.get(1)).toBe(successor);
});

test('a reject leaves the new key once an ordinary write has taken the old, and reverts the rest', () => {
  const { world, a, b, keys } = setUp();
  const pending = optimistic(world, () => {
    a.set(Issue, { key: 3 });
    b.set(Issue, { title: 'Draft' });
  });
  b.set(Issue, { key: 1 });
  pending.reject();
  expect(keys()).toEqual([3, 1]);
  expect(b.require(Issue).title).toBe('');
});

test('a reject does not bring back a link that would close a cycle with an ordinary write', () => {
  const { world, a, b } = setUp();
  b.add(ChildOf(a));
  const pending = optimistic(world, () => b.remove(ChildOf));
  a.add(ChildOf(b));
  pending.reject();
  expect([a.target(ChildOf), b.target(ChildOf)]).toEqual([b, undefined]);
});

test('a unique component has one holder, whoever the base gives it to', () => {
  const { world, a, b } = setUp();
  const Selected = tag('Selected');
  const holders = world.query(Selected);
  unique(world, Selected);
  a.add(Selected);
  const pending = optimistic(world, () => b.add(Selected));
  const remote = applyRemote(world, () => world.spawn(Selected));
  expect(holders.entities).toEqual([b]);
  pending.reject();
  expect(holders.entities).toEqual([remote]);
});

test('a reject does not make a second holder of a unique component that an ordinary write gave away', () => {
  const { world, a, b } = setUp();
  const Selected = tag('Selected');
  unique(world, Selected);
  a.add(Selected);
  const pending = optimistic(world, () => b.add(Selected));
  const last = world.spawn(Selected);
  pending.reject();
  expect(world.query(Selected).entities).toEqual([last]);
});

test('a write inside eachChunk is sent, without the pending changes', () => {
  const { world, a } = setUp();
  const Heat = packed('Heat', { degrees: 'f64' });
  const registry = createRegistry({ Issue, Heat });
  const stove = world.spawn(Heat);
  const heard: unknown[] = [];
  patches$(world, registry).subscribe({
    next: ({ changed }) => heard.push(changed),
    error: (error: unknown) => heard.push(error),
  });
  optimistic(world, () => a.set(Issue, { title: 'Draft' }));
  world.query(Heat).eachChunk(() => {
    stove.set(Heat, { degrees: 90 });
  });
  expect(heard).toEqual([undefined, [{ $id: stove.id, Heat: { degrees: 90 } }]]);
});
