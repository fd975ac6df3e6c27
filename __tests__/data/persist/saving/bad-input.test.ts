import { expect, test } from '@jest/globals';
import { createIndex, World } from 'rx-world';
import { load, save, type LoadOptions, type SaveInput } from 'rx-world/persist';
import { refusal } from '../../../helpers';
import { everything, Name, registry } from '../../scene';

/** The code and message of the refusal, having checked that the world neither changed nor spoke. */
function refused(input: SaveInput, options?: LoadOptions, world = everything()): string {
  const [before, { entities }] = [save(world, registry), world.query()];
  const heard: unknown[] = [];
  world.query().added$.subscribe((entity) => heard.push(entity));
  world.query().removed$.subscribe((entity) => heard.push(entity));
  const { code, message } = refusal(() => load(world, registry, input, options));
  expect([save(world, registry), heard]).toEqual([before, []]);
  expect(world.query().entities.map(({ id }) => id)).toEqual(entities.map(({ id }) => id));
  return `${code} ${message}`;
}

test.each([
  ['', 'INVALID_DATA', 'line 1, column 1, expected a value but the text ends'],
  ['[\r\n{"Dead": tr', 'INVALID_DATA', 'line 2, column 10, expected a value'],
  ['[{"Dead": true,,}]', 'INVALID_DATA', 'column 16, expected a name in double quotes'],
  ['[] /* open', 'INVALID_DATA', 'column 4, expected a comment that ends with */'],
  ['[{"Body":{"x":{"$deleted":true}}}]', 'INVALID_DATA', 'the field x cannot be deleted'],
  ['[{"Box":{"value":{"$SparseArray":{"length":1,"1":0}}}}]', 'INVALID_DATA', 'an index below 1'],
  ['[{"Visited":{"$SparseArray":{"length":4000000000}}}]', 'INVALID_DATA', 'expected a Set'],
  ['[] []', 'INVALID_DATA', 'expected the end'],
  ['null', 'INVALID_DATA', 'expected an object with "entities"'],
  ['{}', 'INVALID_DATA', 'at entities, expected an array but found nothing'],
  ['{"format":"other","entities":[]}', 'INVALID_DATA', 'at format, expected "rx-world"'],
  ['{"version":2,"chunks":[]}', 'NEWER_VERSION', 'at version, the format is at version 2'],
  ['{"versions":{"Score":3},"entities":[]}', 'NEWER_VERSION', 'at versions.Score'],
  ['[{},{"Helth":{}}]', 'UNKNOWN_NAME', 'at entities[1].Helth, "Helth" is not in the registry'],
  ['[{"$class":"Orc"}]', 'UNKNOWN_NAME', 'at entities[0].$class'],
  ['[{"$prefab":"toString"}]', 'UNKNOWN_NAME', 'not among the prefabs'],
  [
    '{"prefabs":{"a":{"$prefab":"a"}},"entities":[{"$prefab":"a"}]}',
    'INVALID_DATA',
    'built on itself',
  ],
  [
    '[{"Health":{"hp":"5"}}]',
    'INVALID_DATA',
    'at entities[0].Health.hp, expected a number but found the string "5"',
  ],
  ['[{"Health":{"HP":5}}]', 'INVALID_DATA', 'the field is spelt "hp"'],
  ['[{"Health":{},"health":{}}]', 'INVALID_DATA', 'also given as "Health"'],
  [
    '[{"Pose":{"scale":{"x":null}}}]',
    'INVALID_DATA',
    'Pose.scale.x, expected a number but found null',
  ],
  ['[{"Body":{"z":1}}]', 'INVALID_DATA', 'Body has only x, asleep'],
  ['[{"Body":{"x":{"$exact":"a"}}}]', 'INVALID_DATA', 'Body.x, expected a number'],
  ['[{"Dead":{"since":1}}]', 'INVALID_DATA', 'Dead has no data'],
  ['[{"Box":{"value":[{"$entity":4}]}}]', 'INVALID_DATA', 'Box.value[0], no entity has the id 4'],
  ['[{"Box":{"value":{"$Date":"01/02/2024"}}}]', 'INVALID_DATA', 'the text of a Date'],
  ['[{"Box":{"value":{"$Float64Array":"AAAA"}}}]', 'INVALID_DATA', 'the text of a Float64Array'],
  ['[{"Likes":["bob"]}]', 'INVALID_DATA', 'Likes[0], no entity has the id "bob"'],
  ['[{"$id":1},{"$id":1}]', 'INVALID_DATA', 'at entities[1], the id 1 is taken'],
  ['[{"$id":1},{"$id":2},{"ChildOf":[1,2]}]', 'INVALID_DATA', 'ChildOf is exclusive'],
  [
    '[{"$id":1,"ChildOf":2},{"$id":2,"ChildOf":1}]',
    'RELATION_CYCLE',
    'at entities[1], the world refuses',
  ],
  ['[{"__proto__":{"polluted":1}}]', 'UNKNOWN_NAME', '"__proto__" is not in the registry'],
  [
    '[{"Position":{"__proto__":{"polluted":1}}}]',
    'INVALID_DATA',
    'Position.__proto__, this key is not allowed',
  ],
  ['[{"Position":{"constructor":1}}]', 'INVALID_DATA', 'name of a method'],
  ['[{"Health":{"onAttach":1}}]', 'INVALID_DATA', 'name of a method'],
  ['[{"Mood":{"name":{"$exact":1}}}]', 'INVALID_DATA', 'this field is a symbol'],
  ['[{"$class":"Goblin","$fields":{"destroy":1}}]', 'INVALID_DATA', 'name of a method'],
])('%s is refused as %s, and the world is untouched', (text, code, message) => {
  const error = refused(text);
  expect(error).toContain(message);
  expect(error.split(' ')[0]).toBe(code);
  expect('polluted' in {}).toBe(false);
});

test('a save that is cut short anywhere is refused, with a line and a column', () => {
  const world = everything();
  const text = save(world, registry);
  for (let end = 0; end < text.length; end += 7)
    expect(refused(text.slice(0, end), {}, world)).toMatch(/^INVALID_DATA .*line 1, column \d+/);
});

test('bytes in a legacy code page are refused rather than guessed at', () => {
  expect(refused(Buffer.from('[\n{"Name":{"text":"é"}}]', 'latin1'))).toContain(
    'line 2, column 18, the bytes are not UTF-8',
  );
});

test('a key that a unique index holds is refused when merging', () => {
  const world = new World();
  createIndex(world, Name, ({ text }) => text, { unique: true });
  world.spawn(Name);
  expect(refused('[{},{"Name":{}}]', { mode: 'merge' }, world)).toMatch(
    /^DUPLICATE_KEY .*entities\[1\]/,
  );
});

test('input past the size or the depth is refused', () => {
  const loop: Record<string, unknown> = {};
  loop.$exact = loop;
  const prefabs = { big: { Name: { text: 'x'.repeat(100) } } };
  const errors = [
    refused('[{},{}]', { maxSize: 6 }),
    refused('['.repeat(1_000_000)),
    refused(' '.repeat(100_000) + '['.repeat(100_000)),
    refused(`[{"Box":{"value":${'['.repeat(200)}${']'.repeat(200)}}}]`),
    refused([{ Box: { value: loop } }]),
    refused({ prefabs, entities: Array(20).fill({ $prefab: 'big' }) }, { maxSize: 1000 }),
  ];
  expect(errors.map((error) => error.split(' ')[0])).toEqual(Array(6).fill('TOO_LARGE'));
});

test('wrong arguments are refused', () => {
  expect(refused(undefined as never)).toMatch(/^INVALID_ARGUMENT/);
  expect(refused('[]', { mode: 'add' as never })).toMatch(/^INVALID_ARGUMENT/);
  expect(refusal(() => save(new World(), {} as never)).code).toBe('INVALID_ARGUMENT');
  expect(refusal(() => save({} as never, registry)).code).toBe('INVALID_ARGUMENT');
});
