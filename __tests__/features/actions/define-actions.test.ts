import { afterEach, describe, expect, test } from '@jest/globals';
import { component, defineActions, World } from 'rx-world';
import { connectDevTools } from 'rx-world/inspector';
import { createRegistry } from 'rx-world/persist';
import { record, refusal } from '../../helpers';
import { MockExtension } from '../../inspector/mock-extension';

const Todo = component('Todo', { title: '' });
const todoActions = defineActions((world) => ({
  add: (...titles: string[]) => titles.map((title) => world.spawn(Todo({ title }))),
  addTwice(title: string): void {
    this.add(title);
    this.add(title);
  },
  addAndFail(): void {
    world.spawn(Todo);
    throw new Error('failed');
  },
  async fetch(): Promise<string> {
    world.spawn(Todo);
    world.spawn(Todo);
    await Promise.resolve();
    this.add('c', 'd');
    return 'done';
  },
}));

function setUp() {
  const world = new World();
  return { world, actions: todoActions(world), sizes: record(world.query(Todo).size$) };
}

afterEach(() => {
  Reflect.deleteProperty(globalThis, '__REDUX_DEVTOOLS_EXTENSION__');
});

describe('actions', () => {
  test('are one object per world, and write only to that world', () => {
    const { world, actions } = setUp();
    const other = new World();
    expect(todoActions(world)).toBe(actions);
    todoActions(other).add('a');
    expect([world.size, other.size]).toEqual([0, 1]);
  });

  test('are one batch each, return their result, and work when destructured', () => {
    const { actions, sizes } = setUp();
    const { add, addTwice } = actions;
    expect(add('a', 'b').map((todo) => todo.require(Todo).title)).toEqual(['a', 'b']);
    addTwice('c');
    expect(sizes).toEqual([0, 2, 4]);
  });

  test('name their writes after the outermost action', () => {
    const { world, actions } = setUp();
    const monitor = new MockExtension();
    Object.assign(globalThis, { __REDUX_DEVTOOLS_EXTENSION__: monitor });
    connectDevTools(world, createRegistry({ Todo }));
    actions.add('a');
    actions.addTwice('b');
    world.spawn(Todo);
    // The monitor lists the distinct names of a batch's writes, and names an unnamed write by what it did.
    expect(monitor.history.actions).toEqual(['add', 'addTwice', 'spawn']);
  });

  test('keep and announce their writes when they throw', () => {
    const { actions, sizes } = setUp();
    expect(actions.addAndFail).toThrow('failed');
    expect(sizes).toEqual([0, 1]);
  });

  test('that are async batch up to the first await, and return their promise', async () => {
    const { actions, sizes } = setUp();
    const pending = actions.fetch();
    expect(sizes).toEqual([0, 2]);
    expect(await pending).toBe('done');
    expect(sizes).toEqual([0, 2, 4]);
  });

  test('refuse bad definitions, bad worlds and disposed worlds', () => {
    const { world, actions } = setUp();
    const circular: (world: World) => object = defineActions((w) => (circular(w), {}));
    const misuses = [
      () => defineActions(1 as never),
      () => todoActions(undefined as never),
      () => defineActions((() => undefined) as never)(world),
      () => defineActions((() => ({ count: 1 })) as never)(world),
      () => circular(world),
    ];
    for (const misuse of misuses) expect(refusal(misuse).code).toBe('INVALID_ARGUMENT');
    world.dispose();
    expect(refusal(() => actions.add('a')).code).toBe('WORLD_DISPOSED');
  });
});
