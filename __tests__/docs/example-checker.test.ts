import { beforeAll, expect, test } from '@jest/globals';
import { checkExamples } from './support/check-examples';
import { examplesOf } from './support/examples';
import { parsePage } from './support/pages';

const block = (code: string, language = 'ts'): string => `~~~${language}\n${code}\n~~~`;

const cases: [title: string, markdown: string, problem: RegExp][] = [
  ['a type error fails, at its line', block('const n: number = "";'), /^page\.md\(2,7\).*TS2322/],
  ['a tsx block is checked too', block('n.toFixed();', 'tsx'), /Cannot find name 'n'/],
  ['a wrong output fails', block('console.log(1); // → 2'), /printed:\n1/],
  ['an unstated line fails', block('console.log(1); // → 1\nconsole.log(2);'), /printed:\n1\n2/],
  ['a late error fails', block('setTimeout(() => { throw new Error("late"); });'), /Error: late/],
  [
    'late output counts',
    block('setTimeout(console.log, 5, 2);\nconsole.log(1);\n// → 1\n// → 2'),
    /^$/,
  ],
  ['an unmarked block has no DOM', block('document.title = "";'), /document is not defined/],
  [
    'a marked block has a DOM',
    `<!-- dom -->\n${block('console.log(document.dispatchEvent(new Event("x"))); // → true')}`,
    /^$/,
  ],
];
let problems: string[];

beforeAll(async () => {
  const page = parsePage('page.md', cases.map(([, markdown]) => markdown).join('\n\n'));
  problems = await checkExamples(examplesOf(page));
}, 300_000);

cases.forEach(([title, , problem], index) => {
  test(`in the examples of the docs, ${title}`, () => {
    expect(problems[index]).toMatch(problem);
  });
});
