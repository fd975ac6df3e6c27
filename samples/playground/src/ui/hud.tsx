import { state$ } from 'rx-world';
import { useComponent, useHas, useQuery, useStateStream, useWorld } from 'rx-world/react';
import { Crate } from '../entities/crate/components';
import { Purse } from '../entities/gem/components';
import { Gait, Player } from '../entities/player/components';
import { Firefly } from '../entities/swarm/components';
import { Quality } from '../stage/components';

export function Hud() {
  const world = useWorld();
  const { resources } = world;
  const gait = useStateStream(() => state$(world.query(Player).single(), Gait), [world]);
  const purse = useComponent(resources, Purse);
  const isLow = useHas(resources, Quality.low);
  return (
    <>
      <header>
        <span id="gait">{gait}</span>
        <span id="gems">
          Gems {purse?.found}/{purse?.total}
        </span>
        <span id="crates">Crates {useQuery(Crate).length}</span>
        <span id="fireflies">Fireflies {useQuery(Firefly).length}</span>
        <button onClick={() => resources.add(isLow ? Quality.high : Quality.low)}>
          Quality: {isLow ? 'low' : 'high'}
        </button>
      </header>
      <footer>
        WASD move · Shift run · Space jump · drag to look · click a crate or the ground
      </footer>
    </>
  );
}
