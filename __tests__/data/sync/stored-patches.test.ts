import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { World } from 'rx-world';
import { createReplica } from 'rx-world/sync';
import { pictureOf } from './picture';
import { readBinary } from './read-binary';
import { sceneRegistry, stageScene } from './stored-scene';

/** `ids` are those of the scene's cast. A binary patch is stored as hexadecimal text. */
function readRecording(name: string): { ids: number[]; patches: unknown[] } {
  const text = readFileSync(new URL(`stored/${name}.json`, import.meta.url), 'utf8');
  const { ids, patches } = JSON.parse(text) as { ids: number[]; patches: unknown[] };
  const unpack = (patch: unknown) =>
    typeof patch === 'string' ? Buffer.from(patch, 'hex') : patch;
  return { ids, patches: patches.map(unpack) };
}

test.each(['json-version-1', 'binary-version-1'])('the stored patches of %s open', (name) => {
  const { ids, patches } = readRecording(name);
  const [source, world] = [new World(), new World()];
  const replica = createReplica(world, sceneRegistry);
  const { cast, steps } = stageScene(source);
  expect(patches).toHaveLength(steps.length + 1);

  patches.forEach((patch, index) => {
    if (index > 0) source.batch(steps[index - 1]);
    expect(replica.apply(patch)).toBe(true);
    expect(pictureOf(world, (entity) => ids.indexOf(replica.sourceIdOf(entity)!))).toEqual(
      pictureOf(source, (entity) => cast.indexOf(entity)),
    );
  });
});

test('the example on the page of the format says what the page says', () => {
  const page = readFileSync(
    new URL('../../../docs/data/binary-patch-format.md', import.meta.url),
    'utf8',
  );
  const lines = page.split('```text\n')[1].split('```')[0].split('\n');
  const hex = lines.map((line) => line.slice(0, 27).replaceAll(' ', '')).join('');
  expect(readBinary(Buffer.from(hex, 'hex'))).toMatchObject({
    stream: 's',
    sequence: 4,
    changed: [
      { $id: 5, Body: { mass: 1.5 } },
      { $id: 2, Body: { mass: 0.5 } },
    ],
  });
});

test('the stored binary patches use every form of the format', () => {
  const forms = new Set<string>();
  for (const patch of readRecording('binary-version-1').patches)
    readBinary(patch as Uint8Array, forms);
  expect(forms).toEqual(
    new Set([
      ...['versions', 'added', 'changed', 'removed', 'resources', 'order'],
      ...['CBOR', 'JSON text', 'whole part', 'partial part', 'single id', 'run of ids'],
      ...['float64', 'float32', 'integers', 'steps', 'width 1', 'width 2', 'width 3', 'width 4'],
    ]),
  );
});
