import { useRef } from 'react';
import type { Entity } from 'rx-world';
import { useQuery, useSystem } from 'rx-world/react';
import type { Mesh } from 'three';
import { EntityView } from '../../stage/entity-view';
import { Gem } from './components';

export function Gems() {
  return useQuery(Gem).map((entity) => <GemView key={entity.id} entity={entity} />);
}

function GemView({ entity }: { entity: Entity }) {
  const mesh = useRef<Mesh>(null);
  useSystem(
    ({ time }) => {
      mesh.current?.rotation.set(0, 2 * time.elapsed, 0);
      mesh.current?.position.setY(0.1 * Math.sin(3 * time.elapsed + entity.id));
    },
    { name: 'spin gem', phase: 'render' },
  );
  return (
    <EntityView entity={entity}>
      <mesh ref={mesh} castShadow scale-y={1.4}>
        <octahedronGeometry args={[0.32]} />
        <meshLambertMaterial color="#ff4f9a" emissive="#7a1048" flatShading />
      </mesh>
    </EntityView>
  );
}
