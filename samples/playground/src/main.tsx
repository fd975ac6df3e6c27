import { Canvas } from '@react-three/fiber';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { useHas, useWorld, WorldProvider } from 'rx-world/react';
import { exposeToConsole } from './console';
import { createGame } from './game';
import { Scene } from './scene';
import { Quality } from './stage/components';
import { attachControls } from './ui/controls';
import { Hud } from './ui/hud';
import { TouchControls } from './ui/touch-controls';

function View() {
  const world = useWorld();
  const isLow = useHas(world.resources, Quality.low);
  return (
    <Canvas
      flat
      shadows="percentage"
      dpr={isLow ? 1 : [1, 2]}
      gl={{ antialias: !isLow }}
      camera={{ fov: 50, far: 200 }}
      onCreated={({ get }) => exposeToConsole(world, get)}
    >
      <Scene />
    </Canvas>
  );
}

async function main(app: HTMLElement): Promise<void> {
  const world = await createGame(new URLSearchParams(location.search).get('quality') === 'low');
  const touch = attachControls(world);
  createRoot(app).render(
    <StrictMode>
      <WorldProvider world={world}>
        <View />
        <Hud />
        <TouchControls {...touch} />
      </WorldProvider>
    </StrictMode>,
  );
}

const app = document.getElementById('app')!;
main(app).catch((error: unknown) => {
  app.textContent = `The playground could not start. ${String(error)}`;
  throw error;
});
