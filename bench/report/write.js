// Fills both pages and the chart from bench/results.json, and measures the bundles of `dist`.
// `--write` ends with this script. To run it alone: node bench/report/write.js
import { writeFileSync } from 'node:fs';
import { cases } from '../cases/index.js';
import { drawChart } from './chart.js';
import { lossesOf } from './figures.js';
import { at, fillPage, readText } from './files.js';
import { measureSizes } from './sizes.js';
import { readResults } from './store.js';
import { performanceSections, sizeTable, targetSections } from './tables.js';

const PAGE = 'docs/performance.md';

const stored = readResults();
const measured = cases.filter(({ name }) => stored[name]);
const results = Object.fromEntries(measured.map(({ name }) => [name, stored[name].variants]));
const compared = measured.filter(({ hold }) => hold === undefined);
const held = measured.filter(({ hold }) => hold !== undefined);

await fillPage(PAGE, performanceSections({ all: cases, compared, held }, results, stored));
await fillPage('bench/README.md', targetSections({ held }, results));
writeFileSync(at('docs/performance.svg'), drawChart(compared, results));
await fillPage(PAGE, { sizes: sizeTable(await measureSizes()) });

const causes = readText(PAGE).split('<!-- /bench:losses -->')[1].split('\n## ')[0];
for (const each of compared) {
  if (lossesOf(each, results).length > 0 && !new RegExp(`\\b${each.name}\\b`).test(causes)) {
    console.warn(`A peer wins ${each.name}, and ${PAGE} gives no cause under "Where we lose".`);
  }
}
