import { viewSize$ } from 'rx-world/input';
import { forwardPointers } from 'rx-world/three';
import * as three from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Robot } from '../sim/robot';
import { dragTarget } from './drag';
import { showModels } from './models';

/** Draws whichever world the robot shows, and returns the camera. */
export function showStage(robot: Robot, canvas: HTMLCanvasElement): three.Camera {
  const { world } = robot;
  const renderer = new three.WebGLRenderer({ canvas, antialias: true, alpha: true });
  renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
  renderer.shadowMap.enabled = true;

  const camera = new three.PerspectiveCamera(34, 1, 0.05, 20);
  camera.up.set(0, 0, 1);
  camera.position.set(0.95, -1.3, 0.85);
  viewSize$().subscribe(({ width, height }) => {
    renderer.setSize(width, height, false);
    camera.aspect = width / height;
    camera.zoom = Math.min(1, camera.aspect / 1.2);
    camera.updateProjectionMatrix();
  });

  const sun = new three.DirectionalLight('#fff4e5', 2.2);
  sun.position.set(-0.2, -1, 2);
  sun.castShadow = true;
  Object.assign(sun.shadow.camera, { left: -0.9, right: 0.9, top: 0.9, bottom: -0.9, far: 4 });
  const sky = new three.HemisphereLight('#dfeaff', '#30384a', 1.8);
  sky.position.set(0.6, -0.3, 1);
  const grid = new three.PolarGridHelper(0.8, 12, 4, 64, '#4d5c7a', '#4d5c7a');
  grid.rotateX(Math.PI / 2).position.z = 0.001;
  const [live, replayed] = [new three.Group(), new three.Group()];
  const scene = new three.Scene().add(sun, sky, grid, live, replayed);

  showModels(world, live);
  robot.shown$.subscribe((shown) => {
    live.visible = shown === world;
    if (live.visible) return;
    showModels(shown, replayed);
    shown.update();
  });

  // Before the orbit controls, so that a drag of the target can switch them off in time.
  forwardPointers(world, canvas, camera, scene);
  const orbit = new OrbitControls(camera, canvas);
  Object.assign(orbit, { minDistance: 0.7, maxDistance: 4, maxPolarAngle: 1.5 });
  orbit.target.set(0.17, 0, 0.13);
  orbit.update();
  dragTarget(robot, canvas, camera, orbit);

  world.addSystem(() => renderer.render(scene, camera), {
    name: 'draw',
    phase: 'render',
    after: 'mirrorScene',
  });
  return camera;
}
