import { useHas, useWorld } from 'rx-world/react';
import { Quality } from './components';

const HAZE = '#ffd9b8';

/** The evening sky, the sun and the sea. None of them has state, so none is an entity. */
export function Surroundings() {
  const isLow = useHas(useWorld().resources, Quality.low);
  return (
    <>
      <color attach="background" args={[HAZE]} />
      <fog attach="fog" args={[HAZE, 22, 75]} />
      <hemisphereLight args={['#cdd8ff', '#8a6f7c', 1.7]} />
      <directionalLight
        color="#ffe2bd"
        intensity={2.3}
        position={[-16, 20, 12]}
        castShadow={!isLow}
        shadow-mapSize={[2048, 2048]}
        shadow-normalBias={0.05}
      >
        <orthographicCamera attach="shadow-camera" args={[-20, 20, 20, -20, 1, 60]} />
      </directionalLight>
      <mesh rotation-x={-Math.PI / 2} position-y={-1.1}>
        <circleGeometry args={[150, 24]} />
        <meshBasicMaterial color="#3fa9c2" />
      </mesh>
    </>
  );
}
