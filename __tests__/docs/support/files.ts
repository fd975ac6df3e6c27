import type { Page } from './pages';

/** The path that follows the language in a block's info string, as in `ts src/main.ts`. */
export function pathOfBlock(info: string): string | undefined {
  return info.trim().split(/\s+/)[1];
}

/** The text of each file that the page gives, by path. A later block replaces an earlier one. */
export function filesOf({ tokens }: Page): Map<string, string> {
  const files = new Map<string, string>();
  for (const { type, info, content } of tokens) {
    const path = pathOfBlock(info);
    if (type === 'fence' && path) files.set(path, content);
  }
  return files;
}
