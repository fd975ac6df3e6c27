import { DisposeBag, type World } from '../../index';

/** Runs `draw` in the render phase. Removing the system disposes the returned bag, and vice versa. */
export function addRenderSystem(world: World, name: string, draw: () => void): DisposeBag {
  const bag = new DisposeBag();
  const system = { update: draw, removedFromWorld: () => bag.dispose() };
  world.addSystem(system, { name, phase: 'render' });
  bag.add(() => world.removeSystem(system));
  return bag;
}
