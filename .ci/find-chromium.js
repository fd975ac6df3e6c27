// Prints the path of the browser that the tests use: CHROMIUM_PATH, or else the first on PATH.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome', 'chrome.exe'];
const { CHROMIUM_PATH, PATH = '' } = process.env;

const candidates = CHROMIUM_PATH
  ? [CHROMIUM_PATH]
  : NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
const found = candidates.find((path) => existsSync(path));

if (found) console.log(found);
else {
  const cause = CHROMIUM_PATH ? `there is no ${CHROMIUM_PATH}` : 'it is not on PATH';
  console.error(`Cannot find Chromium: ${cause}. Install it, or set CHROMIUM_PATH to its program.`);
  process.exitCode = 1;
}
