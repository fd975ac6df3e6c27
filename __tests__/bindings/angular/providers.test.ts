import { start, timersLeftBy, Todo } from './support';
import {
  Component,
  createEnvironmentInjector,
  inject,
  Injector,
  runInInjectionContext,
  signal,
  VERSION,
} from '@angular/core';
import { expect, test } from '@jest/globals';
import { firstValueFrom, Subject } from 'rxjs';
import { System, World } from 'rx-world';
import {
  injectAutosave,
  injectBag,
  injectLoop,
  injectWorld,
  provideWorld,
  withLoop,
  withOptions,
  withPersistence,
  withSetup,
  withSystems,
} from 'rx-world/angular';
import { createRegistry } from 'rx-world/persist';

const coded = (code: string) => expect.objectContaining({ code }) as unknown as Error;

class Todos {
  readonly world = inject(World);
}
class Writer extends System {
  readonly todos = inject(Todos);
  override update(): void {
    this.todos.world.spawn(Todo);
  }
}

test('the tests run on the Angular that they are meant for', () => {
  expect(VERSION.major).toBe((globalThis as { ANGULAR_MAJOR?: string }).ANGULAR_MAJOR ?? '21');
});

test("an application's world starts unasked, with its options, and is disposed with it", async () => {
  const log: unknown[] = [];
  const { app, world } = await start([
    provideWorld(
      withSetup(() => log.push('first')),
      withOptions({ fixedStep: 0.5 }),
      withSetup(() => log.push('second')),
      withSystems([(_world, delta) => log.push(delta), { phase: 'fixed' }]),
    ),
  ]).then((page) => (log.push('started'), page));
  world.update(1);
  expect(log).toEqual(['first', 'second', 'started', 0.5, 0.5]);
  app.destroy();
  expect(world.isDisposed).toBe(true);
});

test("a route's injector has a world of its own, whose systems inject services that inject it", async () => {
  const { app, world } = await start([provideWorld()]);
  // This is what the router makes of a route's `providers`.
  const route = createEnvironmentInjector([Todos, provideWorld(withSystems(Writer))], app.injector);
  const inner = route.get(World);
  inner.update();
  expect([inner.size, world.size]).toEqual([1, 0]);
  route.destroy();
  expect([inner.isDisposed, world.isDisposed]).toEqual([true, false]);
});

test.each(['providers', 'viewProviders'])(
  'each component with a world in its %s has its own, and takes it and its bag along',
  async (where) => {
    const worlds: World[] = [];
    const log: string[] = [];
    @Component({
      selector: 'app-board',
      host: { class: where },
      template: '',
      [where]: [Todos, provideWorld(withSystems(Writer))],
    })
    class Board {
      constructor() {
        worlds.push(injectWorld());
        injectBag().add(() => log.push('bag'));
      }
    }
    @Component({
      selector: 'app-root',
      host: { class: where },
      imports: [Board],
      template: '<app-board /> @if (both()) { <app-board /> }',
    })
    class Root {
      readonly both = signal(true);
    }
    const { show, text } = await start([]);
    const root = show(Root);
    worlds[0].update();
    expect(worlds.map(({ size }) => size)).toEqual([1, 0]);
    root.both.set(false);
    await text();
    expect(worlds.map(({ isDisposed }) => isDisposed)).toEqual([false, true]);
    expect(log).toEqual(['bag']);
  },
);

test('a component that injects such a service before its world is told of the cycle', async () => {
  @Component({
    selector: 'app-root',
    template: '',
    providers: [Todos, provideWorld(withSystems(Writer))],
  })
  class Root {
    readonly todos = inject(Todos);
  }
  const { show } = await start([]);
  expect(() => show(Root)).toThrow('NG0200');
});

test('systems of every shape run in order, and a class is made for each world', async () => {
  const log: unknown[] = [];
  class WithField {
    readonly world = injectWorld();
    update = () => log.push(this.world);
  }
  const providers = provideWorld(
    withSystems(() => log.push('function'), { update: () => log.push('object') }, WithField),
  );
  for (const { world } of [await start(providers), await start(providers)]) {
    world.update();
    expect(log.slice(0, 2)).toEqual(['function', 'object']);
    expect(log.splice(0)[2]).toBe(world);
  }
});

test('a bare injector will do', () => {
  const injector = Injector.create({
    providers: provideWorld(withSetup((world) => world.spawn())),
  });
  const world = injector.get(World);
  expect(world.size).toBe(1);
  injector.destroy();
  expect(world.isDisposed).toBe(true);
});

test('a feature that throws fails the start, and leaves no loop running', async () => {
  const clock = new Subject<number>();
  const broken = withSetup(() => {
    throw new Error('broken');
  });
  await expect(start(provideWorld(withLoop({ clock }), broken))).rejects.toThrow('broken');
  expect(clock.observed).toBe(false);
});

test('what is not provided is an error, even if a world further up has it', async () => {
  const { app, run } = await start([]);
  expect(() => run(injectWorld)).toThrow(coded('NO_WORLD'));
  const outer = createEnvironmentInjector(
    provideWorld(withLoop({ clock: new Subject<number>() })),
    app.injector,
  );
  const inner = createEnvironmentInjector(provideWorld(), outer);
  expect(() => runInInjectionContext(inner, injectLoop)).toThrow('Pass withLoop()');
  expect(() => runInInjectionContext(inner, injectAutosave)).toThrow('Pass withPersistence()');
  expect(() => injectWorld()).toThrow('NG0203');
  expect(() => provideWorld(Writer as never)).toThrow(coded('INVALID_ARGUMENT'));
  outer.destroy();
});

test('the loop runs by itself, on a timer that ends with its application', async () => {
  const runFor = (ends: boolean) =>
    timersLeftBy(async () => {
      const frame$ = new Subject<void>();
      const { app, run } = await start(
        provideWorld(
          withLoop({ maxFps: 20 }),
          withSystems(() => frame$.next()),
        ),
      );
      await firstValueFrom(frame$);
      const loop = run(injectLoop);
      expect(loop.pause().status).toBe('paused');
      expect(loop.resume()).toBe(loop);
      if (ends) app.destroy();
    });
  expect([await runFor(true), await runFor(false)]).toEqual([0, 1]);
});

test('a persisted world is saved as its application ends, and replaces the seed of the next', async () => {
  const providers = provideWorld(
    withSetup((world) => world.spawn(Todo({ title: 'seed' }))),
    withPersistence(createRegistry({ Todo }), { key: 'todos', storage: new Map<string, string>() }),
  );
  const first = await start(providers);
  expect(await first.run(injectAutosave).ready).toBe('empty');
  first.world.query(Todo).single().set(Todo, { title: 'edited' });
  first.app.destroy();
  const second = await start(providers);
  expect(second.world.query(Todo).single().require(Todo).title).toBe('edited');
  expect(await second.run(injectAutosave).ready).toBe('restored');
});
