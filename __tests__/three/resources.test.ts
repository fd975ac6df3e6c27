import { beforeEach, expect, it } from '@jest/globals';
import { Disabled, World } from 'rx-world';
import { createInstances, mirrorScene, SceneObject } from 'rx-world/three';
import * as THREE from 'three';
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
  const more = disposals({ shader, uniform, light, target, quad: sprite.geometry });
  world.spawn(new SceneObject(model)).destroy();
  expect([...log, ...more]).toEqual(['geometry', 'material', 'map', 'shader', 'uniform', 'light']);
});
