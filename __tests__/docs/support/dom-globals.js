// Loaded before an example marked `<!-- dom -->`, to give it a browser's globals.
import { JSDOM } from 'jsdom';

const { window } = new JSDOM('<!doctype html><body></body>', {
  url: 'http://localhost/',
  pretendToBeVisual: true,
});

// Node has its own of these, which jsdom's elements do not accept.
const replaced = /^(\w*Event|EventTarget|Abort\w+|navigator|\w+Storage|Blob|File|FormData)$/;

for (const name of Object.getOwnPropertyNames(window)) {
  if (name.startsWith('_') || (name in globalThis && !replaced.test(name))) continue;
  Object.defineProperty(globalThis, name, { configurable: true, get: () => window[name] });
}

// jsdom only logs what a listener throws.
window.addEventListener('error', () => (process.exitCode = 1));
