import { afterEach, expect, test } from '@jest/globals';
import { World } from 'rx-world';
import { connectDevTools, mountInspector } from 'rx-world/inspector';
import { createRegistry } from 'rx-world/persist';
import { reactive } from 'vue';
import { usePage, world } from '../input/page';
import { warningsOf } from '../helpers';
import { MockExtension } from './mock-extension';

const registry = createRegistry({});

usePage();
afterEach(() => void Reflect.deleteProperty(globalThis, '__REDUX_DEVTOOLS_EXTENSION__'));

test('an inspector inside reactive state ends by Symbol.dispose', () => {
  const inspector = reactive(mountInspector(world, { open: false }));
  expect([inspector.isOpen, document.body.childElementCount]).toEqual([false, 1]);
  inspector[Symbol.dispose]();
  expect(document.body.childElementCount).toBe(0);
});

test('a connection inside reactive state ends by Symbol.dispose, with or without the extension', () => {
  expect(() => connectDevTools(new World(), registry)[Symbol.dispose]()).not.toThrow();
  const monitor = new MockExtension();
  Object.assign(globalThis, { __REDUX_DEVTOOLS_EXTENSION__: monitor });
  const connection = reactive(connectDevTools(world, registry));
  connection[Symbol.dispose]();
  world.spawn();
  expect([connection.closed, monitor.listeners, monitor.history.actions]).toEqual([true, [], []]);
});

test('unknown options get a warning', () => {
  const warnings = warningsOf(() => {
    mountInspector(world, { open: false, lopo: 1 } as never);
    connectDevTools(world, registry, { maxage: 5 } as never);
  });
  expect(warnings.map(({ code, message }) => [code, message.split('"')[1]])).toEqual([
    ['UNKNOWN_OPTION', 'lopo'],
    ['UNKNOWN_OPTION', 'maxage'],
  ]);
});
