import { libraries, libraryOf } from '../harness/libraries.js';
import { holdRows, rowsOf, targetRows } from './figures.js';

function table(header, rows) {
  if (rows.length === 0) return '';
  const line = (cells) => `| ${cells.join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

/** A row for each case and a column for each library in them, whose ways share the cell. */
function peerTable(cases, results) {
  const used = new Set(cases.flatMap(({ variants }) => Object.keys(variants).map(libraryOf)));
  const names = Object.keys(libraries).filter((name) => used.has(name));
  const cell = (rows, library) =>
    rows
      .filter(({ label }) => libraryOf(label) === library)
      .map(({ label, figure, relative }) =>
        [label.split(':')[1], figure.replace(' ', '\u00a0'), relative && `(${relative})`]
          .filter(Boolean)
          .join('\u00a0'),
      )
      .join('<br>') || '–';
  return table(
    ['Case', ...names],
    cases.map((each) => [each.name, ...names.map((name) => cell(rowsOf(each, results), name))]),
  );
}

function machines(stored) {
  const groups = new Map();
  for (const [name, { hardware, node, versions }] of Object.entries(stored)) {
    const packages = Object.entries(versions).map((entry) => entry.join(' '));
    const setting = `${hardware}, Node.js ${node}, with ${packages.join(', ')}`;
    groups.set(setting, [...(groups.get(setting) ?? []), name]);
  }
  return [...groups]
    .map(
      ([setting, names]) =>
        `Measured on ${setting}${groups.size > 1 ? `: ${names.join(', ')}` : ''}.`,
    )
    .join('\n\n');
}

/** The Markdown that goes between each pair of markers in the performance page. */
export function sections({ all, compared, held }, results, stored) {
  const tableOf = (wanted) =>
    peerTable(
      compared.filter(({ group = 'peers' }) => group === wanted),
      results,
    );
  return {
    machine: machines(stored),
    targets: table(['Case', 'Comparison', 'Measured', 'Target', 'Verdict'], targetRows(results)),
    peers: tableOf('peers'),
    screens: tableOf('screens'),
    sync: tableOf('sync'),
    holds: table(
      ['Case', 'Variant', 'Measured', 'From', 'Limit', 'Verdict'],
      held.flatMap((each) => holdRows(each, results).map((row) => [each.name, ...row])),
    ),
    cases: table(
      ['Case', 'Work in one step, or what is measured'],
      all.map(({ name, work }) => [name, work]),
    ),
  };
}
