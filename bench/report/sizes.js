import { readdirSync } from 'node:fs';
import ts from 'typescript';
import { bundleSize, SMALLEST_IMPORTS } from '../../.ci/bundle-size.js';
import { at, readJson, readText } from './files.js';

const SAMPLES = [
  { what: 'An Angular app', name: 'tracker', folders: ['src'] },
  { what: 'A game', name: 'asteroids', folders: ['src'] },
  { what: 'A multiplayer client', name: 'multiplayer', folders: ['src/client', 'src/common'] },
];

const PEER_IMPORTS = {
  koota: ['createWorld', 'trait'],
  '@tanstack/db': [
    'createCollection',
    'createLiveQueryCollection',
    'BTreeIndex',
    'eq',
    'count',
    'sum',
  ],
};

const sourceFilesIn = (folder) =>
  readdirSync(at(folder), { recursive: true })
    .filter((file) => /(?<!\.(test|spec))\.tsx?$/.test(file))
    .map((file) => `${folder}/${file}`);

/** `[specifier, name]` for each value that a source file imports from rx-world. */
function importsOfFile(path) {
  const { statements } = ts.createSourceFile(path, readText(path), ts.ScriptTarget.Latest);
  return statements.filter(ts.isImportDeclaration).flatMap(({ moduleSpecifier, importClause }) => {
    const specifier = moduleSpecifier.text;
    if (specifier.split('/')[0] !== 'rx-world' || importClause.isTypeOnly) return [];
    return importClause.namedBindings.elements
      .filter(({ isTypeOnly }) => !isTypeOnly)
      .map(({ propertyName, name }) => [specifier, (propertyName ?? name).text]);
  });
}

function importsOfSample({ name, folders }) {
  const files = folders.flatMap((folder) => sourceFilesIn(`samples/${name}/${folder}`)).sort();
  const imports = {};
  for (const [specifier, imported] of files.flatMap(importsOfFile)) {
    imports[specifier] = [...new Set(imports[specifier]).add(imported)];
  }
  return imports;
}

const codeList = (names) => names.map((name) => `\`${name}\``).join(', ');

/** `{ library, what, bytes }` for the smallest import, for each sample and for each peer. */
export async function measureSizes() {
  const sizes = [
    {
      library: 'rx-world',
      what: `The smallest: ${codeList(SMALLEST_IMPORTS['rx-world'])}`,
      bytes: await bundleSize(SMALLEST_IMPORTS),
    },
  ];
  for (const sample of SAMPLES) {
    const imports = importsOfSample(sample);
    const link = `[${sample.name}](../samples/${sample.name})`;
    sizes.push({
      library: 'rx-world',
      what: `${sample.what}: what ${link} imports from ${codeList(Object.keys(imports).sort())}`,
      bytes: await bundleSize(imports),
    });
  }
  for (const [peer, names] of Object.entries(PEER_IMPORTS)) {
    sizes.push({
      library: `${peer} ${readJson(`bench/node_modules/${peer}/package.json`).version}`,
      what: codeList(names),
      bytes: await bundleSize({ [peer]: names }, at('bench')),
    });
  }
  return sizes;
}
