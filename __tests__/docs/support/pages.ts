import MarkdownIt from 'markdown-it';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../helpers/run-command';

const markdown = new MarkdownIt({ html: true });
const generated = /^(api-report|reference)[\\/]/;

export interface Page {
  /** Relative to the repository. */
  readonly path: string;
  readonly tokens: ReturnType<typeof markdown.parse>;
}

export function parsePage(path: string, text: string): Page {
  return { path, tokens: markdown.parse(text, {}) };
}

export function readPage(path: string, folder = root): Page {
  return parsePage(path, readFileSync(join(folder, path), 'utf8'));
}

/** The README and every page under docs/ that is not generated, in a copy of the repository. */
export function readManual(folder = root): Page[] {
  const pages = readdirSync(join(folder, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.md') && !generated.test(path))
    .map((path) => join('docs', path));
  return ['README.md', ...pages.sort()].map((path) => readPage(path, folder));
}
