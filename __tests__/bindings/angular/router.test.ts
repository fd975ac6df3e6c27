import { start, Todo } from './support';
import { provideLocationMocks } from '@angular/common/testing';
import { Component, inject } from '@angular/core';
import { provideRouter, Router, RouterOutlet, type Routes } from '@angular/router';
import { expect, test } from '@jest/globals';
import { World } from 'rx-world';
import { injectWorld, provideWorld, querySignal, withSetup } from 'rx-world/angular';

@Component({ selector: 'app-root', imports: [RouterOutlet], template: '<router-outlet />' })
class Root {}

@Component({ selector: 'app-count', template: '{{ todos().length }}' })
class Count {
  readonly todos = querySignal(Todo);
}

/** A world with one entity, which is noted in `worlds` when it starts. */
function provideNoted(worlds: World[]) {
  return provideWorld(withSetup((world) => (worlds.push(world), world.spawn(Todo))));
}

async function open(routes: Routes) {
  const page = await start([provideWorld(), provideRouter(routes), provideLocationMocks()]);
  page.show(Root);
  const visit = async (url: string): Promise<string> => {
    await page.app.injector.get(Router).navigateByUrl(url);
    return page.text();
  };
  return { ...page, visit };
}

test("a route's world starts at the first visit, and outlives a navigation away", async () => {
  const worlds: World[] = [];
  const { visit, text } = await open([
    { path: '', component: Count },
    { path: 'board', component: Count, providers: [provideNoted(worlds)] },
  ]);
  expect([await visit('/'), worlds.length]).toEqual(['0', 0]);
  expect(await visit('/board')).toBe('1');
  worlds[0].spawn(Todo);
  expect(await text()).toBe('2');
  expect(await visit('/')).toBe('0');
  expect([await visit('/board'), worlds.length]).toEqual(['2', 1]);
});

test("a route's guards, resolvers and lazy children all get its world", async () => {
  const worlds: World[] = [];
  const seen: World[] = [];
  const { visit } = await open([
    { path: '', component: Count },
    {
      path: 'board',
      providers: [provideNoted(worlds)],
      canActivate: [() => seen.push(injectWorld()) > 0],
      resolve: { count: () => seen.push(inject(World)) },
      loadChildren: () => Promise.resolve([{ path: 'count', component: Count }]),
    },
  ]);
  expect(await visit('/board/count')).toBe('1');
  expect(seen.map((world) => worlds.indexOf(world))).toEqual([0, 0]);
});

test("a route's world is disposed with the application", async () => {
  const worlds: World[] = [];
  const { app, visit } = await open([
    { path: '', component: Count },
    { path: 'board', component: Count, providers: [provideNoted(worlds)] },
  ]);
  await visit('/board');
  app.destroy();
  expect(worlds[0].isDisposed).toBe(true);
});
