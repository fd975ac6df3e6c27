import { DisposeBag, type World } from '../../index';

/** Runs `draw` in the render phase. The bag that it returns ends with that system, and ends it. */
export function addRenderSystem(world: World, name: string, draw: () => void): DisposeBag {
  const bag = new DisposeBag();
  const system = { update: draw, removedFromWorld: () => bag.dispose() };
  world.addSystem(system, { name, phase: 'render' });
  bag.add(() => world.removeSystem(system));
  return bag;
}
