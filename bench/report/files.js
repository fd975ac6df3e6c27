import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

/** The absolute form of a path in the repository. */
export const at = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const readText = (path) => readFileSync(at(path), 'utf8');
export const readJson = (path) => JSON.parse(readText(path));

export async function writeFormatted(path, content) {
  const filepath = at(path);
  writeFileSync(filepath, await format(content, { ...(await resolveConfig(filepath)), filepath }));
}

/** Puts each section between its pair of markers in a page. */
export async function fillPage(path, sections) {
  let page = readText(path);
  for (const [name, content] of Object.entries(sections)) {
    const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
    const [start, end] = [page.indexOf(open), page.indexOf(close)];
    if (start < 0 || end < start)
      throw new Error(`${path} needs the markers ${open} and ${close}.`);
    page = `${page.slice(0, start)}${open}\n\n${content}\n\n${page.slice(end)}`;
  }
  await writeFormatted(path, page);
}
