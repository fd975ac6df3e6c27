import { beforeEach, expect, it } from '@jest/globals';
import { Disabled, World } from 'rx-world';
import { createInstances, mirrorScene, SceneObject } from 'rx-world/three';
import * as THREE from 'three';
import { Reflector } from 'three/examples/jsm/objects/Reflector.js';
import { ChildOf, disposals, named, scene, world } from './fixtures';

let geometry: THREE.BufferGeometry;
let material: THREE.Material;
let log: string[];
const box = (keepResources = false) =>
  new SceneObject(new THREE.Mesh(geometry, material), { keepResources });

beforeEach(() => {
  const map = new THREE.Texture();
  [geometry, material] = [new THREE.BoxGeometry(), new THREE.MeshBasicMaterial({ map })];
  log = disposals({ geometry, material, map });
  mirrorScene(world, scene, { parent: ChildOf });
});

it('the last user releases what was shared, each time there is a last one', () => {
  const [a, b] = [world.spawn(box()), world.spawn(box())];
  a.destroy();
  b.add(Disabled);
  expect(log).toEqual([]);
  b.destroy();
  expect(log.splice(0)).toEqual(['geometry', 'material', 'map']);
  world.addEntity(a);
  a.remove(SceneObject);
  expect(log).toEqual(['geometry', 'material', 'map']);
});

it('users in other worlds, and instanced meshes, count', () => {
  const other = new World();
  createInstances(other, [], { geometry, material });
  world.spawn(box()).destroy();
  expect(log).toEqual([]);
  other.dispose();
  expect(log).toEqual(['geometry', 'material', 'map']);
});

it('a parent that leaves does not release what its child uses', () => {
  const parent = world.spawn(named('parent'));
  const child = world.spawn(box(), ChildOf(parent));
  parent.destroy();
  expect(log).toEqual([]);
  child.destroy();
  expect(log).toHaveLength(3);
});

it('keepResources keeps them, whoever else uses them', () => {
  world.spawn(box(true)).destroy();
  world.spawn(box()).destroy();
  expect(log).toEqual([]);
});

it('keepResources keeps those of instances, but not the mesh’s own buffers', () => {
  const instances = createInstances(world, [], { geometry, material, keepResources: true });
  const own = disposals({ mesh: instances.mesh });
  instances.dispose();
  expect([log, own]).toEqual([[], ['mesh']]);
});

it('a whole model is released, but not a render target or the geometry of all sprites', () => {
  const [uniform, light] = [new THREE.Texture(), new THREE.PointLight()];
  const [target, sprite] = [new THREE.WebGLRenderTarget().texture, new THREE.Sprite()];
  const shader = new THREE.ShaderMaterial({
    uniforms: { a: { value: [uniform] }, b: { value: target }, c: { value: null } },
  });
  const model = new THREE.Group().add(new THREE.Mesh(geometry, [material, shader]), light, sprite);
  const more = disposals({ shader, uniform, target, quad: sprite.geometry });
  // A light of three 0.160 sends no dispose event.
  light.dispose = () => void more.push('light');
  world.spawn(new SceneObject(model)).destroy();
  expect([...log, ...more]).toEqual(['geometry', 'material', 'map', 'shader', 'uniform', 'light']);
});

it('a batched mesh frees its geometry and textures, and keeps its matrices', () => {
  const batch = new THREE.BatchedMesh(1, 24, 36, material);
  const id = batch.addGeometry(geometry);
  batch.addInstance?.(id);
  batch.setMatrixAt(0, new THREE.Matrix4().makeTranslation(7, 0, 0));
  const matrices = Reflect.get(batch, '_matricesTexture') as THREE.Texture;
  const own = disposals({ geometry: batch.geometry, matrices });
  const entity = world.spawn(new SceneObject(batch));
  entity.destroy();
  expect(own).toEqual(['geometry', 'matrices']);
  world.addEntity(entity);
  expect(batch.getMatrixAt(0, new THREE.Matrix4()).elements[12]).toBe(7);
});

it('an instanced mesh frees its morph texture, and keeps the weights', () => {
  const morphTexture = new THREE.DataTexture();
  const mesh = Object.assign(new THREE.InstancedMesh(geometry, material, 1), { morphTexture });
  const own = disposals({ mesh, morphTexture });
  world.spawn(new SceneObject(mesh)).destroy();
  expect(own).toEqual(['mesh', 'morphTexture']);
  expect(mesh.morphTexture).toBe(morphTexture);
});

it('a video texture is freed, and still follows its video', () => {
  const callbacks = new Set<() => void>();
  const video = {
    requestVideoFrameCallback: (callback: () => void) => callbacks.add(callback).size,
    cancelVideoFrameCallback: () => callbacks.clear(),
  };
  const map = new THREE.VideoTexture(video as unknown as HTMLVideoElement);
  const own = disposals({ map });
  material = new THREE.MeshBasicMaterial({ map });
  world.spawn(box()).destroy();
  const { version } = map;
  for (const callback of [...callbacks]) callback();
  expect([own, map.version]).toEqual([['map'], version + 1]);
});

it('a light frees its shadow map', () => {
  const light = new THREE.DirectionalLight();
  light.shadow.map = new THREE.WebGLRenderTarget();
  const own = disposals({ map: light.shadow.map });
  world.spawn(new SceneObject(light)).destroy();
  expect(own).toEqual(['map']);
});

it('a reflector’s target is left alone, as are textures that only the GPU holds', () => {
  const mirror = new Reflector(geometry);
  const [depth, frame] = [new THREE.DepthTexture(1, 1), new THREE.FramebufferTexture(1, 1)];
  mirror.add(
    new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({ map: depth, alphaMap: frame })),
  );
  const own = disposals({ target: mirror.getRenderTarget(), depth, frame });
  world.spawn(new SceneObject(mirror)).destroy();
  expect([log, own]).toEqual([['geometry'], []]);
});

it('an object of the app’s own class has its dispose method called', () => {
  let calls = 0;
  class Emitter extends THREE.Group {
    override dispose(): void {
      calls++;
    }
  }
  world.spawn(new SceneObject(new Emitter())).destroy();
  expect(calls).toBe(1);
});
