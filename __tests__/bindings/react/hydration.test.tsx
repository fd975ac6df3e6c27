import { write } from './render';
import { expect, it } from '@jest/globals';
import { StrictMode } from 'react';
import { hydrateRoot, type Root } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { World } from 'rx-world';
import { createRegistry, load, save } from 'rx-world/persist';
import { useComponent, useQueryFirst, WorldProvider } from 'rx-world/react';
import { Health, world } from './fixtures';

const Hp = () => <p>{useComponent(useQueryFirst(Health), Health)?.hp}</p>;
const app = (given: World) => (
  <StrictMode>
    <WorldProvider world={given}>
      <Hp />
    </WorldProvider>
  </StrictMode>
);

it("hydrates the server's markup from a saved world, keeps its nodes and goes live", () => {
  const registry = createRegistry({ Health });
  const server = new World();
  server.spawn(Health({ hp: 7 }));
  const page = document.createElement('div');
  page.innerHTML = renderToString(app(server));
  const node = page.firstChild!;
  expect(node.textContent).toBe('7');

  load(world, registry, save(server, registry));
  const errors: unknown[] = [];
  let root: Root;
  write(
    () => (root = hydrateRoot(page, app(world), { onRecoverableError: (e) => errors.push(e) })),
  );
  write(() => world.query(Health).single().set(Health, { hp: 8 }));
  expect([errors, page.firstChild === node, node.textContent]).toEqual([[], true, '8']);
  write(() => root.unmount());
});
