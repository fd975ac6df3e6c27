import { pathOfBlock } from './files';
import type { Page } from './pages';

/** A TypeScript block of a page. */
export interface Example {
  readonly page: string;
  /** The line of the page that opens the block, counted from 1. */
  readonly line: number;
  readonly code: string;
  readonly extension: 'ts' | 'tsx';
  /** Whether `<!-- dom -->` precedes the block, which then runs with jsdom's globals. */
  readonly dom: boolean;
  /** The lines it must print, from its `// → text` comments. With none, it may print anything. */
  readonly expected: readonly string[];
}

/** The page's TypeScript blocks, but for those that are files of a project. */
export function examplesOf({ path, tokens }: Page): Example[] {
  return tokens.flatMap((token, index) => {
    const language = token.info.trim().split(/\s/)[0].toLowerCase();
    if (token.type !== 'fence' || !['ts', 'tsx', 'typescript'].includes(language)) return [];
    if (pathOfBlock(token.info)) return [];
    return {
      page: path,
      line: token.map![0] + 1,
      code: token.content,
      extension: language === 'tsx' ? 'tsx' : 'ts',
      dom: tokens[index - 1]?.content.trim() === '<!-- dom -->',
      expected: [...token.content.matchAll(/\/\/ → ?(.*)$/gm)].map((match) => match[1].trimEnd()),
    };
  });
}

/** Says how the output differs from what the example states; empty if it does not. */
export function outputMismatch({ expected }: Example, stdout: string): string {
  const printed = stdout.replace(/[ \t\r]+$/gm, '');
  const stated = expected.map((line) => `${line}\n`).join('');
  if (expected.length === 0 || printed === stated) return '';
  return `The comments state:\n${stated}But it printed:\n${printed}`;
}
