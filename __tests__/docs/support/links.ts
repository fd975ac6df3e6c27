import GithubSlugger from 'github-slugger';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../../helpers/run-command';
import { readPage, type Page } from './pages';

function targetsOf({ tokens }: Page): string[] {
  return tokens
    .flatMap((token) => [token, ...(token.children ?? [])])
    .flatMap((token) =>
      token.type.startsWith('html_')
        ? [...token.content.matchAll(/\b(?:href|src)="([^"]*)"/g)].map((match) => match[1])
        : String(token.attrGet('href') ?? token.attrGet('src') ?? ''),
    );
}

/** The anchors that GitHub gives the page's headings. */
function anchorsOf({ tokens }: Page): string[] {
  const slugger = new GithubSlugger();
  return tokens
    .filter((_token, index) => tokens[index - 1]?.type === 'heading_open')
    .map((heading) => slugger.slug(heading.children!.map((part) => part.content).join('')));
}

function resolves(page: Page, target: string): boolean {
  const [file, anchor] = target.split('#').map(decodeURIComponent);
  if (!file) return !anchor || anchorsOf(page).includes(anchor);
  const path = join(dirname(page.path), file);
  if (!existsSync(join(root, path))) return false;
  return !anchor || !path.endsWith('.md') || anchorsOf(readPage(path)).includes(anchor);
}

/** The page's relative links and images that lead to no file, or to no heading. */
export function brokenLinksOf(page: Page): string[] {
  return targetsOf(page).filter((target) => !/^[a-z]+:/i.test(target) && !resolves(page, target));
}
