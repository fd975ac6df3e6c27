import { start, Todo } from './support';
import { expect, test } from '@jest/globals';
import { component } from 'rx-world';
import { injectAutosave, provideWorld, withPersistence, withSetup } from 'rx-world/angular';
import { createRegistry } from 'rx-world/persist';

const Theme = component('Theme', { dark: false });
const Paging = component('Paging', { size: 25 });

test('a world has several autosaves, each of which is injected by its key', async () => {
  const storage = new Map<string, string>();
  const providers = provideWorld(
    withPersistence(createRegistry({ Todo }), { key: 'todos', storage }),
    withPersistence(createRegistry({ Theme }), { key: 'theme', storage }),
  );
  const first = await start(providers);
  first.world.spawn(Todo({ title: 'kept' }));
  const states = ['todos', 'theme', undefined].map(
    (key) => first.run(() => injectAutosave(key)).status.state,
  );
  expect(states).toEqual(['pending', 'saved', 'saved']);
  expect(() => first.run(() => injectAutosave('cart'))).toThrow('the autosave "cart"');
  first.world.resources.add(Theme({ dark: true }));
  first.app.destroy();
  const { world } = await start(providers);
  expect(world.query(Todo).single().require(Todo).title).toBe('kept');
  expect(world.resources.require(Theme).dark).toBe(true);
});

test('a returning user gets the resource that a later release sets up', async () => {
  const options = { key: 'settings', storage: new Map<string, string>() };
  const first = await start(
    provideWorld(
      withSetup((world) => world.resources.add(Theme)),
      withPersistence(createRegistry({ Theme }), options),
    ),
  );
  first.world.resources.set(Theme, { dark: true });
  first.app.destroy();
  const { world } = await start(
    provideWorld(
      withSetup((next) => next.resources.add(Theme, Paging)),
      withPersistence(createRegistry({ Theme, Paging }), options),
    ),
  );
  expect([world.resources.get(Theme), world.resources.get(Paging)]).toEqual([
    { dark: true },
    { size: 25 },
  ]);
});
