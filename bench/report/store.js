import { existsSync } from 'node:fs';
import { arch, availableParallelism, cpus, totalmem, type } from 'node:os';
import { cases } from '../cases/index.js';
import { at, readJson, writeFormatted } from './files.js';

const RESULTS = 'bench/results.json';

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

/** `{ hardware, node, versions, variants }` by the name of each case that has been measured. */
export const readResults = () => (existsSync(at(RESULTS)) ? readJson(RESULTS) : {});

/** Stores these cases in place of their earlier results, and keeps the other cases. */
export async function storeResults(fresh) {
  const earlier = readResults();
  const setting = environment();
  const entries = cases
    .filter(({ name }) => fresh[name] ?? earlier[name])
    .map(({ name }) => [name, fresh[name] ? { ...setting, variants: fresh[name] } : earlier[name]]);
  await writeFormatted(RESULTS, JSON.stringify(Object.fromEntries(entries)));
}
