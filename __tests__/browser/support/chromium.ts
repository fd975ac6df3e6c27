import { chromium, type Browser, type Page } from 'playwright-core';
import { runNode } from '../../helpers/run-command';
import { succeed } from './build-sample';

/** Starts a headless Chromium that draws WebGL in software. */
export async function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: (await succeed(runNode(['.ci/find-chromium.js']))).trim(),
    args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-quic'],
  });
}

/** Appends to `problems` each uncaught error, logged error and crash of a page. */
export function watchForProblems(page: Page, problems: string[]): void {
  page.on('pageerror', (error) => problems.push(error.stack || error.message));
  page.on('crash', () => problems.push('The page crashed'));
  page.on('console', (message) => {
    if (message.type() === 'error') problems.push(`${message.text()} (${message.location().url})`);
  });
}
