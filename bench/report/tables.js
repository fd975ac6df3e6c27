import { libraries, libraryOf } from '../harness/libraries.js';
import { format, holdRows, lossesOf, rowsOf, targetRows } from './figures.js';

function table(header, rows) {
  if (rows.length === 0) return '';
  const line = (cells) => `| ${cells.join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

const unbroken = (text) => text.replaceAll(' ', '\u00a0');
const withoutOwnName = (label) => label.replace(/^rx-world(:|, )?/, '');
const librariesOf = ({ variants }) => Object.keys(variants).map(libraryOf);

/** A row for each case and a column for each library in them, whose ways share the cell. */
function peerTable(cases, results) {
  const used = new Set(cases.flatMap(librariesOf));
  const names = Object.keys(libraries).filter((name) => used.has(name));
  const cell = (rows, library) =>
    rows
      .filter(({ label }) => libraryOf(label) === library)
      .map(({ label, figure }) => unbroken([...label.split(':').slice(1), figure].join(': ')))
      .join('<br>') || '–';
  return table(
    ['Case', ...names],
    cases.map((each) => [each.name, ...names.map((name) => cell(rowsOf(each, results), name))]),
  );
}

/** A case that shares no peer with the cases before it starts a new table. */
function peerTables(cases, results) {
  const sharePeer = (a, b) =>
    librariesOf(a).some((name) => name !== 'rx-world' && librariesOf(b).includes(name));
  const groups = [];
  for (const each of cases) {
    const group = groups.find((members) => members.some((member) => sharePeer(member, each)));
    if (group) group.push(each);
    else groups.push([each]);
  }
  return groups.map((group) => peerTable(group, results)).join('\n\n');
}

function lossTable(cases, results) {
  const describe = ({ label, ratio }) =>
    unbroken(`${label.replace(/:(.+)/, ' ($1)')} ${format(ratio, '×')}`);
  return table(
    ['Case', 'Our way', 'Peers that are faster or smaller, and by how many times'],
    cases.flatMap((each) =>
      lossesOf(each, results).map(({ way, peers }) => [
        each.name,
        withoutOwnName(way),
        peers.map(describe).join(', '),
      ]),
    ),
  );
}

/** One row for a case that has a `hold`, with the variants that are over it. */
function limitRow(each, results) {
  const missed = holdRows(each, results)
    .filter((row) => row.at(-1) === 'missed')
    .map(([label]) => withoutOwnName(label));
  const names = missed.filter(Boolean).join('; ');
  const verdict = missed.length > 0 ? 'missed' : 'met';
  return [each.name, `≤ ${format(each.hold, each.unit)}`, verdict, names];
}

export const sizeTable = (sizes) =>
  table(
    ['Library', 'Imports', 'Size'],
    sizes.map(({ library, what, bytes }) => [library, what, unbroken(format(bytes / 1000, 'kB'))]),
  );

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

/** The Markdown that goes between each pair of markers in docs/performance.md. */
export function performanceSections({ all, compared, held }, results, stored) {
  const tablesOf = (wanted) =>
    peerTables(
      compared.filter(({ group = 'peers' }) => group === wanted),
      results,
    );
  const groups = new Set(compared.map(({ group = 'peers' }) => group));
  return {
    machine: machines(stored),
    ...Object.fromEntries([...groups].map((group) => [group, tablesOf(group)])),
    holds: table(
      ['Case', 'Variant', 'Measured', 'From'],
      held.flatMap((each) =>
        holdRows(each, results).map(([label, figure, detail]) => [
          each.name,
          withoutOwnName(label),
          figure,
          detail,
        ]),
      ),
    ),
    losses: lossTable(compared, results),
    cases: table(
      ['Case', 'Work in one step, or what is measured'],
      all.map(({ name, work }) => [name, work]),
    ),
  };
}

/** The Markdown that goes between each pair of markers in bench/README.md. */
export function targetSections({ held }, results) {
  // Any figure but a ratio is on the performance page already.
  const ratioOnly = (figure) => (figure.endsWith('×') ? figure : '');
  return {
    targets: table(
      ['Case', 'Comparison', 'Ratio', 'Target', 'Verdict'],
      targetRows(results).map((row) => row.with(2, ratioOnly(row[2]))),
    ),
    limits: table(
      ['Case', 'Limit', 'Verdict', 'Variants over the limit'],
      held.map((each) => limitRow(each, results)),
    ),
  };
}
