import { useQuery } from 'rx-world/react';
import { EntityView } from '../../stage/entity-view';
import { Platform, PLATFORM_SIZE } from './components';

export function Platforms() {
  return useQuery(Platform).map((entity) => (
    <EntityView key={entity.id} entity={entity}>
      <mesh castShadow receiveShadow>
        <boxGeometry args={[...PLATFORM_SIZE]} />
        <meshLambertMaterial color="#ffc94d" />
      </mesh>
      <mesh position-y={-0.45} rotation-x={Math.PI}>
        <coneGeometry args={[0.8, 0.6, 6]} />
        <meshBasicMaterial color="#a8f4ff" />
      </mesh>
    </EntityView>
  ));
}
