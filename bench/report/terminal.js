import { cases } from '../cases/index.js';
import { format, rowsOf, verdicts } from './figures.js';

function printColumns(rows) {
  const width = (column) => Math.max(...rows.map((row) => row[column].length));
  for (const row of rows) {
    console.log(`  ${row.map((cell, column) => cell.padEnd(width(column))).join('  ')}`.trimEnd());
  }
}

export function printResults(results) {
  for (const each of cases.filter(({ name }) => results[name])) {
    console.log(`\n${each.name}: ${each.work}`);
    printColumns(
      rowsOf(each, results).map(({ variant, result, ratio, figure }) => [
        variant,
        figure,
        each.hold || !Number.isFinite(ratio) ? '' : format(ratio, '×'),
        result.rounds?.length > 1 ? `[${result.rounds.join(', ')}]` : '',
        result.detail ?? '',
      ]),
    );
  }
  const judged = verdicts(results);
  if (judged.length > 0) console.log('\nTargets');
  printColumns(judged.map((row) => [row.name, row.label, row.figure, row.target, row.verdict]));
}
