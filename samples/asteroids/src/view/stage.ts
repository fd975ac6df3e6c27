import { autoDetectRenderer, Container } from 'pixi.js';
import { events$, SystemGroup, type World } from 'rx-world';
import { map, merge } from 'rxjs';
import { Field } from '../game/components';
import { RockSmashed, ShipLost } from '../game/events';
import { backdrop } from './backdrop';
import { SparkLayer } from './spark-layer';
import { Sprites } from './sprites';

/** The field takes the shape of the window but keeps its area, so every screen is as crowded. */
const FIELD_AREA = 1200 * 750;

/** Draws the game into `host`, in the render phase of the world's own frames. */
export async function showStage(world: World, host: HTMLElement): Promise<void> {
  const renderer = await autoDetectRenderer({
    background: 0x05060f,
    antialias: true,
    resolution: Math.min(devicePixelRatio, 2),
    autoDensity: true,
  });
  host.append(renderer.canvas);

  const sprites = new Sprites();
  const sparks = new SparkLayer();
  const camera = new Container({ children: [backdrop(), sparks.layer, sprites.layer] });

  function fit(): void {
    const { clientWidth: width, clientHeight: height } = host;
    if (width === 0 || height === 0) return;
    if (width !== renderer.screen.width || height !== renderer.screen.height)
      renderer.resize(width, height);
    const scale = Math.sqrt((width * height) / FIELD_AREA);
    camera.scale = scale;
    camera.position.set(width / 2, height / 2);
    world.resources.set(Field, { width: width / scale, height: height / scale });
  }

  let tremor = 0;
  if (!matchMedia('(prefers-reduced-motion: reduce)').matches) {
    merge(
      events$(world, RockSmashed).pipe(map(({ data }) => data.size * 1.5)),
      events$(world, ShipLost).pipe(map(() => 16)),
    ).subscribe((force) => (tremor = Math.max(tremor, force)));
  }

  function shake(): void {
    const { delta, elapsed } = world.time;
    tremor *= Math.exp(-7 * delta);
    camera.pivot.set(Math.sin(elapsed * 71) * tremor, Math.cos(elapsed * 59) * tremor);
  }

  const draw = (): void => renderer.render(camera);
  fit();
  world.addSystem(new SystemGroup(fit, sprites, sparks, shake, draw), {
    name: 'stage',
    phase: 'render',
  });
}
