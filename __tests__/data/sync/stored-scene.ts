// What the source did while the patches in stored/ were recorded. Neither may be edited.
import { moveSource, type Entity, type World } from 'rx-world';
import { createRegistry } from 'rx-world/persist';
import { Aim, Body, ChildOf, components, Goblin, Health, Owes, Position } from './fixtures';
import { relations, Seen, Sword, Visible } from './fixtures';

export const sceneRegistry = createRegistry({
  ...components,
  ...relations,
  Goblin,
  Health: { type: Health, version: 2, migrations: { 2: () => ({ hp: -1 }) } },
});

/** Fills a world. Each step then makes one patch, if it runs as a batch. */
export function stageScene(world: World): { cast: Entity[]; steps: (() => unknown)[] } {
  const goblin = new Goblin('Snag');
  const [a, b, c, d] = [1, 2, 3, 4].map((n) => world.spawn(new Position(n, -n), Body({ mass: n })));
  const cast = [a, b, c, d, goblin];
  world.addEntity(goblin.add(Sword, Visible, Health, Aim({ at: a })));
  world.resources.add(Health({ hp: 3, note: 'né 😀' }), Owes(a, { amount: 5 }));
  b.add(ChildOf(a));
  c.add(ChildOf(a), Seen).require(Seen).add(goblin);

  const moveAll = (x: (n: number) => number, y: (n: number) => number) => () =>
    [a, b, d].forEach((entity, n) => entity.set(Position, { x: x(n), y: y(n) }));
  const steps = [
    moveAll(
      (n) => 0.1 + n,
      (n) => 0.5 + n,
    ),
    moveAll(
      (n) => n - 1,
      (n) => n * 1000,
    ),
    moveAll(
      (n) => 7 + n * 100_000,
      (n) => -7 - n * 100_000_000,
    ),
    () => [d, a].forEach((entity, n) => entity.set(Body, { mass: 0.25 + n })),
    () => goblin.set(Health, { note: 'half \ud83d' }).set(Position, { x: NaN, y: -0 }),
    () => world.resources.set(Health, { hp: 4, note: undefined }),
    () => moveSource(c, ChildOf(a), 0),
    () => {
      goblin.nickname = 'Grub';
      goblin.remove(Sword).set(Aim, { at: b });
      cast.push(world.spawn(Health, Owes(goblin, { amount: 2 })));
      d.destroy();
    },
  ];
  return { cast, steps };
}
