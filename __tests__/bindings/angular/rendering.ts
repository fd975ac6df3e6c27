import { start, Todo, type Providers } from './support';
import { AsyncPipe } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  Input,
  input,
  type EnvironmentProviders,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { expect, test } from '@jest/globals';
import { Subject } from 'rxjs';
import type { Entity } from 'rx-world';
import {
  componentSignal,
  injectWorld,
  provideWorld,
  querySignal,
  withLoop,
  withSystems,
} from 'rx-world/angular';

const changeDetection = ChangeDetectionStrategy.OnPush;

/** What must hold for OnPush components, however changes are detected. */
export function testRendering(detection: EnvironmentProviders): void {
  const open = (providers: Providers = provideWorld()) => start(providers, { detection });
  const renders: string[] = [];

  @Component({ selector: 'app-row', changeDetection, template: '{{ render() }};' })
  class Row {
    readonly entity = input.required<Entity>();
    readonly todo = componentSignal(this.entity, Todo);
    render(): string {
      const { title, labels } = this.todo()!;
      renders.push(title);
      return [title, ...labels].join();
    }
  }
  // The Angular CLI adds this for each `input()`.
  (Input as (options: object) => PropertyDecorator)({ isSignal: true })(Row.prototype, 'entity');

  @Component({
    selector: 'app-root',
    imports: [Row],
    changeDetection,
    template: '@for (todo of render(); track todo) {<app-row [entity]="todo" />}',
  })
  class List {
    readonly todos = querySignal(Todo);
    render(): readonly Entity[] {
      renders.push('list');
      return this.todos();
    }
  }

  test('changing one of 1,000 rows, 10,000 times, renders that row alone, once', async () => {
    const { world, show, text } = await open();
    const rows = Array.from({ length: 1000 }, (_, n) => world.spawn(Todo({ title: `${n}` })));
    renders.length = 0;
    show(List);
    await text();
    expect(renders.splice(0)).toHaveLength(1001);
    for (let n = 1; n <= 10_000; n++) rows[500].set(Todo, { title: `edit ${n}` });
    expect(await text()).toContain(';499;edit 10000;501;');
    expect(renders.splice(0)).toEqual(['edit 10000']);
    rows[1].destroy();
    expect(await text()).toMatch(/^0;2;/);
    expect(renders).toEqual(['list']);
  }, 30_000);

  test('a push to an array in a component shows once it is announced, as text', async () => {
    const { world, show, text } = await open();
    const todo = world.spawn(Todo({ title: 'milk' }));
    show(List);
    expect(await text()).toBe('milk;');
    todo.require(Todo).labels.push('<b>shop</b>');
    todo.changed(Todo);
    expect(await text()).toBe('milk,<b>shop</b>;');
  });

  test('a write just after the first read, before the view is done, ends up in the view', async () => {
    @Component({ selector: 'app-root', changeDetection, template: '{{ todos().length }}' })
    class Root {
      readonly world = injectWorld();
      readonly todos = querySignal(Todo);
      ngAfterViewInit(): void {
        this.world.spawn(Todo);
      }
    }
    const { show, text } = await open();
    show(Root);
    expect(await text()).toBe('1');
  });

  test("the loop's writes reach the view through signals, the async pipe and toSignal", async () => {
    @Component({
      selector: 'app-pipe',
      imports: [AsyncPipe],
      changeDetection,
      template: '{{ size$ | async }}',
    })
    class Piped {
      readonly size$ = injectWorld().query(Todo).size$;
    }
    @Component({
      selector: 'app-root',
      imports: [Piped],
      changeDetection,
      template: '{{ todos().length }} {{ size() }} <app-pipe />',
    })
    class Root {
      readonly todos = querySignal(Todo);
      readonly size = toSignal(injectWorld().query(Todo).size$, { requireSync: true });
    }
    const clock = new Subject<number>();
    const { show, text } = await open(
      provideWorld(
        withLoop({ clock }),
        withSystems((world) => world.spawn(Todo)),
      ),
    );
    show(Root);
    expect(await text()).toBe('0 0 0');
    clock.next(0);
    clock.next(16);
    expect(await text()).toBe('2 2 2');
  });
}
