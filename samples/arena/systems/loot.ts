import { emit, events$, type Entity, type World } from 'rx-world';
import { filter, map } from 'rxjs';
import { Coins, Fighter, Health, Position } from '../components';
import type { Dice } from '../dice';
import { Claimed, Slain } from '../events';
import { Layer } from '../field';

/** One body in four drops coins. Whoever steps on them takes them, and takes heart. */
export function dropLoot(world: World, roll: Dice): void {
  const ground = new Layer();
  world.query(Position, Coins).effect((pile, tile) => {
    ground.put(tile, pile);
    return () => ground.clear(tile);
  });

  events$(world.query(Position), Slain)
    .pipe(
      map(({ current: body }) => body.require(Position)),
      filter((tile) => ground.isFree(tile) && roll(4) === 0),
    )
    .subscribe((tile) => world.spawn(Position(tile), Coins({ gold: 1 + roll(9) })));

  world.componentChanged$(Position).subscribe(({ entity, component: tile }) => {
    const pile = ground.at(tile);
    if (pile) pickUp(entity, pile);
  });
}

function pickUp(finder: Entity, pile: Entity): void {
  const { gold } = pile.require(Coins);
  finder.set(Health, ({ hp }) => ({ hp: hp + gold }));
  emit(pile, Claimed, { by: finder.require(Fighter).army, gold });
  pile.destroy();
}
