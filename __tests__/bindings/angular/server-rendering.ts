import { pause, start, timersLeftBy, Todo } from './support';
import {
  Component,
  inject,
  PendingTasks,
  TransferState,
  type EnvironmentProviders,
} from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { expect, test } from '@jest/globals';
import { relation } from 'rx-world';
import {
  injectLoop,
  provideWorld,
  querySignal,
  withLoop,
  withPersistence,
  withSetup,
  withTransferState,
} from 'rx-world/angular';
import { createRegistry } from 'rx-world/persist';

/** What must hold for a server render, however changes are detected. */
export function testServerRendering(detection: EnvironmentProviders): void {
  const After = relation('After');
  const registry = createRegistry({ Todo, After });
  const title = '</script><b>late';

  @Component({
    selector: 'app-root',
    template: '@for (todo of todos(); track todo) { {{ todo.get(Todo).title }}; }',
  })
  class Root {
    readonly Todo = Todo;
    readonly todos = querySignal(Todo);
  }

  test('a server render with a loop finishes, leaves no timer, and hands its state to the browser', async () => {
    const storage = new Map<string, string>();
    let frames = 0;
    const world = provideWorld(
      withTransferState(registry),
      withPersistence(registry, { key: 'todos', storage, debounceMs: 0 }),
      withLoop(),
      withSetup((world) => {
        world.addSystem(() => frames++);
        injectLoop().start();
        const first = world.spawn(Todo({ title: 'early' }));
        void inject(PendingTasks).run(async () => {
          await pause(20);
          world.spawn(Todo({ title }), After(first));
        });
      }),
    );
    let html = '';
    const timers = await timersLeftBy(async () => {
      html = await renderApplication(
        (context) =>
          bootstrapApplication(
            Root,
            { providers: [detection, provideServerRendering(), world] },
            context,
          ),
        { document: '<app-root></app-root>' },
      );
    });
    expect([frames, storage.size, timers]).toEqual([0, 0, 0]);
    expect(html).toMatch(/early;.*&lt;b&gt;late;/);

    const browser = await start(provideWorld(withTransferState(registry)), { html, detection });
    const [early, late] = browser.world.query(Todo).entities;
    expect(late.target(After)).toBe(early);
    expect(browser.app.injector.get(TransferState).isEmpty).toBe(true);
    browser.show(Root);
    expect((await browser.text()).split(/;\s*/)).toEqual(['early', title, '']);
  });
}
