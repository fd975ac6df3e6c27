import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { arch, availableParallelism, cpus, totalmem, type } from 'node:os';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { cases } from '../cases/index.js';
import { drawChart } from './chart.js';
import { sections } from './tables.js';

const at = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(at(path), 'utf8'));
const RESULTS = 'bench/results.json';
const PAGE = 'docs/performance.md';

async function writeFormatted(path, content) {
  const filepath = at(path);
  writeFileSync(filepath, await format(content, { ...(await resolveConfig(filepath)), filepath }));
}

function environment() {
  const peers = Object.keys(readJson('bench/package.json').dependencies);
  const versionOf = (name) => [name, readJson(`bench/node_modules/${name}/package.json`).version];
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return {
    hardware: `${cpus()[0].model} (${availableParallelism()} cores, ${memory}, ${type()} ${arch()})`,
    node: process.versions.node,
    versions: {
      'rx-world': readJson('package.json').version,
      ...Object.fromEntries(peers.map(versionOf)),
    },
  };
}

function fillIn(page, [name, content]) {
  const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`${PAGE} needs the markers ${open} and ${close}.`);
  return `${page.slice(0, start)}${open}\n\n${content}\n\n${page.slice(end)}`;
}

/** Stores these cases in place of their earlier results, then redraws the page and the chart. */
export async function writeResults(fresh) {
  const earlier = existsSync(at(RESULTS)) ? readJson(RESULTS) : {};
  const measured = cases.filter(({ name }) => fresh[name] ?? earlier[name]);
  const byCase = (pick) => Object.fromEntries(measured.map(({ name }) => [name, pick(name)]));
  const stored = byCase((name) =>
    fresh[name] ? { ...environment(), variants: fresh[name] } : earlier[name],
  );
  await writeFormatted(RESULTS, JSON.stringify(stored));

  const results = byCase((name) => stored[name].variants);
  const compared = measured.filter(({ hold }) => hold === undefined);
  const held = measured.filter(({ hold }) => hold !== undefined);
  const content = Object.entries(sections({ all: cases, compared, held }, results, stored));
  await writeFormatted(PAGE, content.reduce(fillIn, readFileSync(at(PAGE), 'utf8')));
  writeFileSync(at('docs/performance.svg'), drawChart(compared, results));
}
