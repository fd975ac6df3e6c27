import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { entryPoints } from '../../.ci/entry-points.js';
import { buildPackage } from '../../.ci/samples/prepare.js';
import { checkExamples, compile, writeProject } from '../docs/support/check-examples';
import { examplesOf, type Example } from '../docs/support/examples';
import { readManual } from '../docs/support/pages';
import { makeScratchFolder, runCommand, runNode } from '../helpers/run-command';
import { publicNamesOf } from './public-names';
import { releases } from './releases';

const placeOf = ({ page, line }: Example): string => `${page}:${line}`;

/** Copies a commit's files into a folder. This fails in a clone that lacks the history. */
async function extract(commit: string, folder: string): Promise<void> {
  const archive = join(folder, 'release.tar');
  expect((await runCommand('git', ['archive', '--output', archive, commit])).failure).toBe('');
  expect((await runCommand('tar', ['-xf', archive], { cwd: folder })).failure).toBe('');
}

/** The source file of each entry point, as the release in a folder lists them. */
async function entryFilesOf(folder: string): Promise<Map<string, string>> {
  const list = pathToFileURL(join(folder, '.ci/entry-points.js')).href;
  const code = `import('${list}').then((list) => console.log(JSON.stringify(list.entryPoints)))`;
  const released = JSON.parse((await runNode(['-e', code])).stdout) as typeof entryPoints;
  return new Map(released.map(({ specifier, source }) => [specifier, join(folder, source!)]));
}

let dist: string;
beforeAll(() => {
  dist = join(buildPackage(), 'dist');
});

describe.each(releases)("today's package, for users of $commit,", (release) => {
  const { commit, corrections, narrowedTypes } = release;
  let folder: string;
  beforeAll(async () => {
    folder = makeScratchFolder('release');
    await extract(commit, folder);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test('has every export and every public member of the release', async () => {
    const released = publicNamesOf(await entryFilesOf(folder));
    const files = new Map(
      entryPoints.map(({ specifier, output }) => [specifier, join(dist, `${output}.d.ts`)]),
    );
    const current = new Set(publicNamesOf(files));

    expect(released).toContain('rx-world: type World.query');
    expect(released.filter((name) => !current.has(name))).toEqual([]);
  });

  test("passes the release's tests of types", async () => {
    const errors = await compile(writeProject(join(folder, '__tests__/types'), dist));

    // TS2578 says that code which the release rejected compiles today, which breaks no program.
    expect(errors.filter((error) => !error.includes('error TS2578'))).toEqual(
      narrowedTypes.map(({ assertion }) => expect.stringContaining(`/${assertion}: error TS2344`)),
    );
  });

  test("compiles and runs the release's examples, which print what they state", async () => {
    const released = readManual(folder).flatMap(examplesOf);
    const examples = released.map((example) => {
      const correction = corrections.find((listed) => listed.example === placeOf(example));
      return correction ? { ...example, expected: correction.prints } : example;
    });
    const problems = await checkExamples(examples, { dist });
    const failures = examples.flatMap((example, index) =>
      problems[index] ? `${placeOf(example)}\n${problems[index]}` : [],
    );

    expect(released).not.toEqual([]);
    expect(released.map(placeOf)).toEqual(
      expect.arrayContaining(corrections.map(({ example }) => example)),
    );
    expect(failures).toEqual([]);
  });
});
