import { afterEach, expect, test } from '@jest/globals';
import {
  checkWrites,
  component,
  createIndex,
  createLoop,
  createView,
  derive$,
  ReactiveSystem,
  relation,
  setWarningHandler,
  SystemGroup,
  World,
} from 'rx-world';
import { refusal, throwing, unhandledErrors, warningsOf } from '../../helpers';

const Crate = component('Crate', { weight: 1 });
const misspelt = { fixedSteps: 1 } as object;

afterEach(() => setWarningHandler());

test('a warning goes to console.warn until a handler is set, and again when that is removed', () => {
  const lines: unknown[] = [];
  const original = console.warn;
  console.warn = (line) => lines.push(line);
  try {
    new World(misspelt);
    expect(warningsOf(() => new World(misspelt))).toHaveLength(1);
    new World(misspelt);
  } finally {
    console.warn = original;
  }
  const line: unknown = expect.stringMatching(/^rx-world UNKNOWN_OPTION: .*"fixedSteps"/);
  expect(lines).toEqual([line, line]);
});

test('a handler gets each cause once', () => {
  const warnings = warningsOf(() => {
    new World(misspelt);
    new World(misspelt);
    new World({ step: 1 } as object);
  });
  expect(warnings.map(({ message }) => /"(\w+)"/.exec(message)?.[1])).toEqual([
    'fixedSteps',
    'step',
  ]);
});

test('an error of the handler is reported, and the operation goes on', async () => {
  const failure = new Error('no warnings allowed');
  setWarningHandler(throwing(failure));
  expect(await unhandledErrors(() => new World(misspelt))).toEqual([failure]);
});

test('a handler that is no function is refused', () => {
  expect(refusal(() => setWarningHandler('quiet' as never)).code).toBe('INVALID_ARGUMENT');
});

class Sorter extends ReactiveSystem {
  protected react(): void {}
}

test.each(
  Object.entries<(world: World, options: object) => unknown>({
    addSystem: (world, options) => world.addSystem(() => {}, options),
    'group.add': (_world, options) => new SystemGroup().add(() => {}, options),
    ReactiveSystem: (_world, options) => new Sorter({ terms: [Crate], ...options }),
    createLoop,
    checkWrites: (world, options) => checkWrites(world, options).unsubscribe(),
    createView: (world, options) => createView(world.query(Crate), options),
    sortBy: (world, options) =>
      createView(world.query(Crate), { sortBy: { key: ({ id }) => id, ...options } }),
    createIndex: (world, options) => createIndex(world, Crate, ({ weight }) => weight, options),
    upsert: (world, options) =>
      createIndex(world, Crate, ({ weight }) => weight, { unique: true }).upsert(
        { weight: 2 },
        options,
      ),
    derive$: (world, options) => derive$(world, () => 1, options),
    relation: (_world, options) => relation('Holds', options),
  }),
)('%s warns of an unknown option, and of nothing else', (_name, call) => {
  expect(warningsOf(() => call(new World(), {}))).toEqual([]);
  expect(warningsOf(() => call(new World(), misspelt)).map(({ code }) => code)).toEqual([
    'UNKNOWN_OPTION',
  ]);
});
