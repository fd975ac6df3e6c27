import { expect } from '@jest/globals';
import type { Page, Request } from 'playwright-core';
import type { ApiError, Issue } from '../../../samples/tracker/server/api';
import { eventually } from './screen';

export interface Write {
  readonly kind: 'create' | 'restore' | 'edit' | 'delete';
  /** The id of the issue. A failed creation has none. */
  readonly id?: number;
  /** The title that a creation or a restoration sent. */
  readonly title?: string;
  /** The server's message, if the write failed. */
  readonly failure?: string;
}

const isWrite = (request: Request) =>
  request.method() !== 'GET' && request.url().includes('/api/issues');

/** Keeps the page's writes from the server until the returned function is called. */
export async function holdWrites(page: Page): Promise<() => void> {
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/api/issues{,/*}', async (route) => {
    if (isWrite(route.request())) await released;
    await route.continue();
  });
  return release;
}

/** Records the writes that a page sends. Wait for `settled` before the page closes. */
export class Traffic {
  readonly answered: Write[] = [];
  #sent = 0;

  constructor(readonly page: Page) {
    page.on('request', (request) => {
      if (isWrite(request)) this.#sent += 1;
    });
    page.on('requestfinished', (request) => {
      if (isWrite(request)) void describe(request).then((write) => this.answered.push(write));
    });
  }

  /** Waits until every write is answered, including those that an answer lets the page send. */
  settled(): Promise<void> {
    return eventually(async () => {
      const answered = this.answered.length;
      await this.page.evaluate(async () => {
        for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
      });
      expect(this.#sent).toBe(answered);
    });
  }
}

async function describe(request: Request): Promise<Write> {
  const response = (await request.response())!;
  const reply: Partial<Issue & ApiError> = await response.json();
  const failure = response.ok() ? undefined : reply.message;
  if (request.method() !== 'POST') {
    const id = Number(request.url().split('/').at(-1));
    return { kind: request.method() === 'PATCH' ? 'edit' : 'delete', id, failure };
  }
  const { id, title }: Partial<Issue> = request.postDataJSON();
  return { kind: id ? 'restore' : 'create', id: id ?? reply.id, title, failure };
}
