import { expect, test } from '@jest/globals';
import { component, Disabled, Entity, relation, World } from 'rx-world';
import {
  autosave,
  createHistory,
  createRegistry,
  load,
  save,
  type Registry,
} from 'rx-world/persist';

const ChildOf = relation('ChildOf', { exclusive: true, cascade: 'sources', acyclic: true });
const Note = component('Note', { text: '' });
const Pin = component('Pin', { color: '' });
const Sprite = component('Sprite', { frame: 0 });
const Theme = component('Theme', { dark: false });
const notes = createRegistry({ Note, ChildOf, Theme });
const pins = createRegistry({ Pin });

/** Runs one visit of a program that has an autosave for each registry, and gives its world's end. */
async function visit<Result>(
  storage: Map<string, string>,
  registries: Record<string, Registry>,
  steps: { before?: (world: World) => unknown; after?: (world: World) => Result },
): Promise<Result | undefined> {
  const world = new World();
  steps.before?.(world);
  const savers = Object.entries(registries).map(([key, registry]) =>
    autosave(world, registry, { key, storage }),
  );
  const result = steps.after?.(world);
  for (const saver of savers) await saver.dispose();
  return result;
}

const textsOf = (world: World) => world.query(Note).entities.map((each) => each.require(Note).text);

test('an entity without a registered type is neither stored nor destroyed', async () => {
  const storage = new Map<string, string>();
  const before = (world: World) => [world.spawn(Sprite), world.spawn(Sprite, Disabled)];
  await visit(storage, { notes }, { before, after: (world) => world.spawn(Note) });
  expect(load(new World(), notes, storage.get('notes')!)).toHaveLength(1);
  const after = (world: World) => [world.query(Sprite).size, world.query(Sprite, Disabled).size];
  expect(await visit(storage, { notes }, { before, after })).toEqual([1, 1]);
});

test('the empty records in a save of a whole world are dropped, unless they are linked to', async () => {
  const old = new World();
  old.spawn(Sprite);
  old.spawn(Note({ text: 'child' }), ChildOf(old.spawn(Sprite)));
  const storage = new Map([['notes', save(old, notes)]]);
  const after = (world: World) => [world.size, world.query(Note, ChildOf).size];
  expect(await visit(storage, { notes }, { after })).toEqual([2, 1]);
});

test('an entity that is spawned before the autosave is restored in place', async () => {
  const storage = new Map<string, string>();
  const before = (world: World) =>
    world.spawn(Note({ text: 'seed' }), Sprite({ frame: 3 }), ChildOf(world.spawn()));
  const edit = (world: World) => world.query(Note).single().set(Note, { text: 'edited' });
  await visit(storage, { notes }, { before, after: edit });
  const after = (world: World) => [world.size, textsOf(world), world.query(Note, Sprite).size];
  expect(await visit(storage, { notes }, { before, after })).toEqual([2, ['edited'], 1]);
});

test('an entity that the save lacks keeps its unregistered parts and its children', async () => {
  const storage = new Map([['pins', save(new World(), pins)]]);
  const before = (world: World) => [
    world.spawn(Pin),
    world.spawn(Pin, Sprite),
    world.spawn(Sprite, ChildOf(world.spawn(Pin))),
  ];
  const after = (world: World) => [world.size, world.query(Pin).size, world.query(Sprite).size];
  expect(await visit(storage, { pins }, { before, after })).toEqual([3, 0, 2]);
});

test('two autosaves restore their own entities, and join the parts of those they share', async () => {
  const storage = new Map<string, string>();
  const spawn = (world: World) => [
    world.spawn(Note({ text: 'alone' })),
    world.spawn(Note({ text: 'pinned' }), Pin({ color: 'red' })),
    world.spawn(Pin({ color: 'blue' })),
  ];
  await visit(storage, { notes, pins }, { after: spawn });
  const after = (world: World) => {
    const shared = world.query(Note, Pin).single();
    return [world.size, shared.require(Note).text, shared.require(Pin).color];
  };
  expect(await visit(storage, { notes, pins }, { after })).toEqual([3, 'pinned', 'red']);
  expect(await visit(storage, { pins, notes }, { after })).toEqual([3, 'pinned', 'red']);
});

test('an entity of a registered class is restored in place, with its own fields', async () => {
  class Card extends Entity {
    side = 'front';
  }
  const cards = createRegistry({ Card, Note });
  const storage = new Map<string, string>();
  let card = new Card();
  const before = (world: World) => world.addEntity((card = new Card()).add(Note, Sprite));
  await visit(storage, { cards }, { before, after: () => (card.side = 'back') });
  await visit(storage, { cards }, { before });
  expect([card.isAlive, card.side, card.has(Sprite)]).toEqual([true, 'back', true]);
});

test('a resource that the save never had survives a restore, and one that was removed stays away', async () => {
  const storage = new Map<string, string>();
  await visit(storage, { notes }, { after: (world) => world.spawn(Note) });
  const before = (world: World) => world.resources.add(Theme);
  const after = (world: World) => world.resources.has(Theme);
  expect(await visit(storage, { notes }, { before, after })).toBe(true);
  expect(storage.get('notes')).toContain('Theme');
  await visit(storage, { notes }, { before, after: (world) => world.resources.remove(Theme) });
  expect(await visit(storage, { notes }, { before, after })).toBe(false);
});

test('a restore from an asynchronous storage is no undo step', async () => {
  const stored = save(new World().spawn(Note({ text: 'restored' })), notes);
  const storage = { get: () => Promise.resolve(stored), set: () => Promise.resolve() };
  const world = new World();
  const saver = autosave(world, notes, { key: 'notes', storage });
  const history = createHistory(world);
  expect(await saver.ready).toBe('restored');
  world.spawn(Note({ text: 'mine' }));
  expect([history.undo(), history.undo(), textsOf(world)]).toEqual([true, false, ['restored']]);
  await saver.dispose();
});
