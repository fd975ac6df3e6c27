import { libraryOf } from '../harness/libraries.js';
import { rowsOf } from './figures.js';

const COLUMNS = 3;
const PANEL = 320;
const LABEL = 148;
const BAR = 88;
const ROW = 18;
const MARGIN = 16;
const HEADING = 40;

// The chart paints its own background, since a page's theme need not be that of the system.
const STYLE = `
text { font: 12px system-ui, sans-serif; fill: #1f2328 }
.title, .own { font-weight: 600 } .title { font-size: 14px }
.page { fill: #fff } .bar { fill: #8c959f } .bar.own { fill: #c2187a }
@media (prefers-color-scheme: dark) {
  text { fill: #e6edf3 } .page { fill: #0d1117 } .bar { fill: #6e7681 } .bar.own { fill: #f062b0 }
}`;

const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const text = (x, y, content, attributes = '') =>
  `<text x="${x}" y="${y}" ${attributes}>${escape(content)}</text>`;

/** Bars show speed, so that one very slow peer does not flatten the rest. Memory shows as it is. */
function panel({ name, unit, rows }, x, y) {
  const isTime = unit === 'µs';
  const amount = ({ result: { median } }) => (median ? (isTime ? 1 / median : median) : 0);
  const longest = Math.max(...rows.map(amount));
  return [
    text(x, y + 14, isTime ? name : `${name} (shorter is better)`, 'class="title"'),
    ...rows.flatMap((row, index) => {
      const top = y + 24 + index * ROW;
      const own = libraryOf(row.label) === 'rx-world' ? 'own' : '';
      const width = Math.max(1, Math.round((amount(row) / longest) * BAR));
      return [
        text(x, top + 10, row.label.replace(':', ' '), own && 'class="own"'),
        `<rect class="bar ${own}" x="${x + LABEL + 16}" y="${top}" width="${width}" height="12"/>`,
        text(x + LABEL + 21 + width, top + 10, row.result.timedOut ? 'timed out' : row.figure),
      ];
    }),
  ];
}

/** An SVG with a panel of bars for each case. The bare loop is no store, and is left out. */
export function drawChart(cases, results) {
  const panels = cases.map((each) => ({
    ...each,
    rows: rowsOf(each, results).filter(({ label }) => label !== 'bare'),
  }));
  const caption = 'A longer bar is faster. Figures are the median time of one step.';
  const parts = [text(MARGIN, 26, caption)];
  let y = HEADING;
  for (let first = 0; first < panels.length; first += COLUMNS) {
    const line = panels.slice(first, first + COLUMNS);
    parts.push(...line.flatMap((each, column) => panel(each, MARGIN + column * PANEL, y)));
    y += HEADING + ROW * Math.max(...line.map(({ rows }) => rows.length));
  }
  const width = COLUMNS * PANEL + MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${y}" viewBox="0 0 ${width} ${y}" role="img">`,
    '<title>rx-world beside other entity stores</title>',
    `<style>${STYLE}\n</style>`,
    `<rect class="page" width="${width}" height="${y}" rx="6"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
}
