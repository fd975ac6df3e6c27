import { expect, it } from '@jest/globals';
import { build } from 'esbuild';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeScratchFolder, root, runNode } from '../../helpers/run-command';

// The checker of the docs runs TypeScript blocks only, so the page's Svelte component is run here.
const compiler = `
import { readFileSync } from 'node:fs';
import { compile } from 'svelte/compiler';
console.log(compile(readFileSync(process.argv[2], 'utf8'), { name: 'Crates' }).js.code);`;

const driver = `
import { flushSync as flush, mount as mountIt } from 'svelte';
import { World, component } from 'rx-world';
const Crate = component('Crate', { items: ['rope'] });
const world = new World();
const entity = world.spawn(Crate);
const show = () => (flush(), console.log(document.body.textContent));
mountIt(Crates, { target: document.body, props: { world, entity, Crate } });
show();
entity.require(Crate).items.push('lamp');
entity.changed(Crate);
show();
world.spawn(Crate);
show();`;

it('the Svelte component in the docs shows new members and edits in place', async () => {
  const folder = makeScratchFolder('svelte');
  const [source, script, outfile] = ['a.svelte', 'compile.mjs', 'app.mjs'].map((name) =>
    join(folder, name),
  );
  try {
    const page = readFileSync(join(root, 'docs/bindings/vue-and-svelte.md'), 'utf8');
    writeFileSync(source, /```svelte\n([^]*?)```/.exec(page)![1]);
    writeFileSync(script, compiler);
    const compiled = await runNode([script, source], { timeout: 20_000 });
    const stdin = { contents: compiled.stdout + driver, resolveDir: root };
    await build({
      stdin,
      outfile,
      bundle: true,
      format: 'esm',
      tsconfig: join(root, 'tsconfig.json'),
    });
    const dom = new URL('../../docs/support/dom-globals.js', import.meta.url).href;
    const { failure, stdout } = await runNode(['--import', dom, outfile], { timeout: 20_000 });
    expect((failure || stdout).trim().split('\n')).toEqual([
      'Crates: 1. This one holds rope',
      'Crates: 1. This one holds rope, lamp',
      'Crates: 2. This one holds rope, lamp',
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}, 60_000);
