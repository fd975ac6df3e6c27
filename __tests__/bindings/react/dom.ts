import { afterAll } from '@jest/globals';
import { createRequire } from 'node:module';

// React DOM looks for a window as it loads, so this file is imported before it.
const { JSDOM } = createRequire(import.meta.url)('jsdom') as {
  JSDOM: new () => { window: Window };
};
const { window } = new JSDOM();
Object.assign(globalThis, { window, document: window.document, IS_REACT_ACT_ENVIRONMENT: true });
if (!('navigator' in globalThis)) Object.assign(globalThis, { navigator: window.navigator });

afterAll(async () => {
  // React's scheduler may still have a task waiting, which reads the window.
  await new Promise((resolve) => setImmediate(resolve));
  window.close();
  for (const name of ['window', 'document', 'navigator']) Reflect.deleteProperty(globalThis, name);
});
