import { memo, useRef, useState } from 'react';
import type { Entity } from 'rx-world';
import { useActions, useComponentEffect, useEventStream, useQuery } from 'rx-world/react';
import { pointer$ } from 'rx-world/three';
import { merge } from 'rxjs';
import { BoxGeometry, type MeshLambertMaterial } from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { EntityView } from '../../stage/entity-view';
import { click$, PickableMesh } from '../../stage/picking';
import { Crate, CRATE_SIZE } from './components';
import { crateActions } from './system';

const BEAM = 0.14;
const INSET = (CRATE_SIZE - BEAM) / 2;
const panels = new BoxGeometry().scale(CRATE_SIZE - 0.08, CRATE_SIZE - 0.08, CRATE_SIZE - 0.08);
const beams = mergeGeometries(
  [-INSET, INSET].flatMap((a) =>
    [-INSET, INSET].flatMap((b) => [
      new BoxGeometry(CRATE_SIZE, BEAM, BEAM).translate(0, a, b),
      new BoxGeometry(BEAM, CRATE_SIZE, BEAM).translate(a, 0, b),
      new BoxGeometry(BEAM, BEAM, CRATE_SIZE).translate(a, b, 0),
    ]),
  ),
);

export function Crates() {
  return useQuery(Crate).map((entity) => <CrateView key={entity.id} entity={entity} />);
}

const CrateView = memo(({ entity }: { entity: Entity }) => {
  const { knock } = useActions(crateActions);
  const [isHovered, setHovered] = useState(false);
  const wood = useRef<MeshLambertMaterial>(null);
  useEventStream(
    () => merge(pointer$(entity, 'over'), pointer$(entity, 'out')),
    ({ action }) => setHovered(action === 'over'),
    [entity],
  );
  useEventStream(
    () => click$(entity),
    ({ point, original }) => knock(entity, point, original.ray.direction),
    [entity],
  );
  useComponentEffect(entity, Crate, (crate) => {
    wood.current?.emissive.setScalar(0.4 * (crate?.glow ?? 0));
  });
  return (
    <EntityView entity={entity}>
      <PickableMesh geometry={panels}>
        <meshLambertMaterial ref={wood} color="#e2a660" />
      </PickableMesh>
      <PickableMesh name="beams" geometry={beams}>
        <meshLambertMaterial color={isHovered ? '#ffffff' : '#a66a3c'} />
      </PickableMesh>
    </EntityView>
  );
});
