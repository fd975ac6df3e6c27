import type { Entity } from 'rx-world';
import { useActions, useEventStream, useQuery } from 'rx-world/react';
import { EntityView } from '../../stage/entity-view';
import { click$, PickableMesh } from '../../stage/picking';
import { crateActions } from '../crate/system';
import { Terrain } from './components';

export function Island() {
  return useQuery(Terrain).map((entity) => <Piece key={entity.id} entity={entity} />);
}

function Piece({ entity }: { entity: Entity }) {
  const { geometry, color } = entity.require(Terrain);
  const { drop } = useActions(crateActions);
  useEventStream(
    () => click$(entity),
    ({ point }) => drop(point.x, point.y + 3, point.z),
    [entity],
  );
  return (
    <EntityView entity={entity}>
      <PickableMesh geometry={geometry}>
        <meshLambertMaterial color={color} flatShading />
      </PickableMesh>
    </EntityView>
  );
}
