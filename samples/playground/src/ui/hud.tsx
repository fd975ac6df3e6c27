import type { Entity } from 'rx-world';
import { useComponent, useQuery, useQueryFirst, useStateStream, useWorld } from 'rx-world/react';
import { Crate } from '../entities/crate/components';
import { Purse } from '../entities/gem/components';
import { gait$, Player } from '../entities/player/components';
import { Firefly } from '../entities/swarm/components';
import { Quality } from '../stage/components';

export function Hud() {
  const { resources } = useWorld();
  const player = useQueryFirst(Player);
  const purse = useComponent(resources, Purse);
  const isLow = useComponent(resources, Quality)?.isLow;
  return (
    <>
      <header>
        {player && <GaitLabel player={player} />}
        <span id="gems">
          Gems {purse?.found}/{purse?.total}
        </span>
        <span id="crates">Crates {useQuery(Crate).length}</span>
        <span id="fireflies">Fireflies {useQuery(Firefly).length}</span>
        <button onClick={() => resources.set(Quality, { isLow: !isLow })}>
          Quality: {isLow ? 'low' : 'high'}
        </button>
      </header>
      <footer>
        WASD move · Shift run · Space jump · drag to look · click a crate or the ground
      </footer>
    </>
  );
}

function GaitLabel({ player }: { player: Entity }) {
  return <span id="gait">{useStateStream(() => gait$(player), [player])}</span>;
}
