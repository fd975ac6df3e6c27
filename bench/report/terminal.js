import { cases } from '../cases/index.js';
import { holdRows, rowsOf, targetRows } from './figures.js';

function printColumns(title, rows) {
  if (rows.length === 0) return;
  console.log(`\n${title}`);
  const width = (column) => Math.max(...rows.map((row) => row[column].length));
  for (const row of rows) {
    console.log(`  ${row.map((cell, column) => cell.padEnd(width(column))).join('  ')}`.trimEnd());
  }
}

const peerRows = (each, results) =>
  rowsOf(each, results).map(({ label, figure, relative, result: { rounds = [] } }) => [
    label,
    figure,
    relative,
    rounds.length > 1 ? `[${rounds.join(', ')}]` : '',
  ]);

export function printResults(results) {
  for (const each of cases) {
    const rows = each.hold === undefined ? peerRows : holdRows;
    printColumns(`${each.name}: ${each.work}`, rows(each, results));
  }
  printColumns('Targets', targetRows(results));
}
