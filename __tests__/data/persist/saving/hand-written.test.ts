import { describe, expect, test } from '@jest/globals';
import { reactive } from 'vue';
import { component, World, type Entity } from 'rx-world';
import { applyData, createRegistry, fromData, load, save, type SaveInput } from 'rx-world/persist';
import { refusal, warningsOf } from '../../../helpers';
import { Box, everything, Health, Likes, Name, Pose, registry } from '../../scene';

const open = (input: SaveInput): Entity[] => load(new World(), registry, input);
const messagesOf = (action: () => unknown): string[] =>
  warningsOf(action).map(({ code, message }) => `${code} ${message}`);

test('comments and trailing commas are skipped, but not inside strings', () => {
  const [sign] = open(`// The square
    [{ "Name": { "text": "a//b /* c */ ,}", /* last */ }, "Box": { "value": [[], 1,], }, // done
    },] /* end */`);
  expect([sign.require(Name).text, sign.require(Box).value]).toEqual(['a//b /* c */ ,}', [[], 1]]);
});

test('brackets in a comment do not count as nesting', () => {
  expect(open(`/* ${'['.repeat(70_000)} */ [{}]`)).toHaveLength(1);
});

describe('a repeated key', () => {
  test.each(['', '// A comment'])(
    'gets a warning with its place, and the last counts %s',
    (end) => {
      const text = `[{ "$id": 1 }, { "$id": 2 },\n{ "Likes": 1, "Li\\u006bes" : 2 }] ${end}`;
      let entities: Entity[] = [];
      expect(messagesOf(() => (entities = open(text)))).toEqual([
        expect.stringMatching(
          /^REPEATED_KEY .*at \[2\], "Likes" is given again at line 2, column 15/,
        ),
      ]);
      expect(entities[2].targets(Likes)).toEqual([entities[1]]);
    },
  );

  test('is not seen in a string, or in several comments', () => {
    const text = '[{ "$comment": 1, "$comment": 2, "Name": { "text": "{\\"a\\":1,\\"a\\":2}" } }]';
    expect(messagesOf(() => open(text))).toEqual([]);
  });
});

describe('a field that the defaults lack', () => {
  test('gets one warning in a level, with its place and the likely name', () => {
    const slip = { Pose: { limits: { hihg: 1 } } };
    expect(messagesOf(() => open([{ Health: { armour: 1 } }, slip, slip]))).toEqual([
      expect.stringMatching(/^UNKNOWN_FIELD .*entities\[0\]\.Health\.armour, .*"armour"\./),
      expect.stringMatching(/^UNKNOWN_FIELD .*entities\[1\]\.Pose\.limits\.hihg, .*"high"/),
    ]);
  });

  test('gets no warning in what save wrote, or under $exact', () => {
    const world = everything();
    world.spawn(Health({ max2: 1 } as never));
    expect(messagesOf(() => open(save(world, registry)))).toEqual([]);
    expect(messagesOf(() => open([{ Health: { armour: { $exact: 1 } } }]))).toEqual([]);
  });

  test.each<[string, () => unknown]>([
    ['an edited save', () => open(save(everything(), registry).replace('"max"', '"mxa"'))],
    ['fromData', () => fromData(registry, { Health: { mxa: 1 } })],
    ['applyData', () => applyData(new World().spawn(Health), registry, { Health: { mxa: 1 } })],
  ])('gets a warning for a near miss in %s', (_, action) => {
    expect(messagesOf(action)).toEqual([expect.stringMatching(/Health\.mxa, .*"max"/)]);
  });
});

describe('a nested field', () => {
  test("overrides that field of the prefab alone, and $exact drops the prefab's others", () => {
    const prefabs = {
      wide: { Pose: { limits: { low: -5, high: 50 } } },
      wider: { $prefab: 'wide', Pose: { limits: { high: 70 } } },
    };
    const entities = [{ low: 2 }, { $exact: { low: 2 } }].map((limits) => ({
      $prefab: 'wider',
      Pose: { limits },
    }));
    expect(open({ prefabs, entities }).map((entity) => entity.require(Pose).limits)).toEqual([
      { low: 2, high: 70 },
      { low: 2 },
    ]);
  });

  test('leaves its siblings as they are in applyData', () => {
    const entity = new World().spawn(Pose({ limits: { low: 3, high: 4 } }));
    applyData(entity, registry, { Pose: { limits: { low: 1 } } });
    expect(entity.require(Pose).limits).toEqual({ low: 1, high: 4 });
  });
});

test.each([{}, [], { 1000: 0 }, { $Set: [] }])(
  'prefabs that are short as text and vast in memory are refused: %j',
  (cell) => {
    const prefabs = { field: { Box: { value: Array<unknown>(5000).fill(cell) } } };
    const entities = Array<unknown>(2000).fill({ $prefab: 'field' });
    const { code, message } = refusal(() => open({ prefabs, entities }));
    expect([code, message]).toEqual(['TOO_LARGE', expect.stringContaining('bytes of memory')]);
  },
);

describe('a later release', () => {
  test('reads a type under its former name, from the version stored under that name', () => {
    const Points = component('Points', { total: 0 });
    const migrations = { 3: ({ points }: { points: number }) => ({ total: points }) };
    const later = createRegistry({
      Points: { type: Points, formerNames: ['Score'], version: 3, migrations },
    });
    const text = '{"versions":{"Score":2},"entities":[{"score":{"points":4}}]}';
    expect(save(load(new World(), later, text), later)).toContain('[{"Points":{"total":4}}]');
    const twice = refusal(() => load(new World(), later, [{ Score: {}, Points: {} }]));
    expect(twice.message).toContain('also given as "Points"');
  });

  test('skips retired components, relations, classes and resources, and loads the rest', () => {
    const retired = registry.names.filter((name) => !['Name', 'Box', 'Disabled'].includes(name));
    const later = createRegistry({ Name, Box }, { retired });
    const [hero, goblin, pet] = load(new World(), later, save(everything(), registry));
    const { bag } = pet.require(Box).value as { bag: Map<unknown, unknown> };
    expect([hero.require(Name).text, 'nickname' in goblin]).toEqual(['Zoë', false]);
    expect([...bag.keys()]).toEqual([undefined]);
    const level = { prefabs: { p: { Dead: true } }, entities: [{ $prefab: 'p' }] };
    expect(load(new World(), later, level)).toHaveLength(1);
  });

  test.each<[string, () => unknown]>([
    ['is retired', () => createRegistry({ Name }, { retired: ['name'] })],
    ['belongs to Name', () => createRegistry({ Name, Box: { type: Box, formerNames: ['Name'] } })],
    [
      'former name of Box',
      () => createRegistry({ Box: { type: Box, formerNames: ['Name'] }, Name }),
    ],
    ['an array of names', () => createRegistry({}, { retired: 'Name' as never })],
  ])('cannot give a name two meanings: %s', (message, call) => {
    expect(refusal(call).message).toContain(message);
  });
});

test("a registry works inside Vue's reactive()", () => {
  const state = reactive({ registry });
  expect(state.registry.typeOf('name')).toBe(Name);
  expect(load(new World(), state.registry, '[{ "Name": {} }]')[0].has(Name)).toBe(true);
});

test('an unknown option gets a warning', () => {
  const warnings = warningsOf(() => {
    createRegistry({}, { retire: [] } as never);
    fromData(registry, {}, { wolrd: new World() } as never);
  });
  expect(warnings.map(({ code }) => code)).toEqual(['UNKNOWN_OPTION', 'UNKNOWN_OPTION']);
});
