import { expect, it } from '@jest/globals';
import {
  createInstances,
  forwardPointers,
  mirrorScene,
  pointer$,
  SceneObject,
} from 'rx-world/three';
import { BoxGeometry, MeshBasicMaterial, PerspectiveCamera, REVISION } from 'three';
import { reactive } from 'vue';
import { warningsOf } from '../../helpers';
import { named, scene, tree, world } from './fixtures';

const look = () => ({ geometry: new BoxGeometry(), material: new MeshBasicMaterial() });
const canvas = Object.assign(new EventTarget(), {
  setPointerCapture() {},
  releasePointerCapture() {},
}) as unknown as HTMLElement;
const forward = () => forwardPointers(world, canvas, new PerspectiveCamera(), scene);

it('the suite runs on the three that it is meant for', () => {
  expect(REVISION).toBe(Reflect.get(globalThis, 'THREE_REVISION') ?? '187');
});

it('Vue wraps no handle, nor the mesh of instances, in a proxy', () => {
  const handles = {
    instances: createInstances(world, [], look()),
    mirror: mirrorScene(world, scene),
    pointers: forward(),
  };
  const state = reactive(handles);
  expect(state.instances.mesh === handles.instances.mesh).toBe(true);
  expect(state.mirror === handles.mirror).toBe(true);
  expect(state.pointers === handles.pointers).toBe(true);
});

it('using ends a mirror, instances and forwarded pointers', () => {
  world.spawn(named('cart'));
  const pointers = forward();
  {
    using forwarded = pointers;
    using mirror = mirrorScene(world, scene);
    using instances = createInstances(world, [], look());
    scene.add(Object.assign(instances.mesh, { name: 'swarm' }));
    expect([tree(), mirror.closed, forwarded.closed]).toEqual(['cart swarm', false, false]);
  }
  expect([tree(), pointers.closed]).toEqual(['', true]);
});

it('an unknown option gets a warning, and a known one gets none', () => {
  const warnings = warningsOf(() => {
    mirrorScene(world, scene, { interpolate: false, parents: 1 } as never);
    createInstances(world, [], { ...look(), keepResources: true, colour: 1 } as never);
    pointer$(scene, 'click', { pointerType: 'pen', type: 1 } as never);
    new SceneObject(scene, { keepResources: true, keep: 1 } as never);
  });
  expect(warnings.map(({ code, message }) => `${code} ${message.split('"')[1]}`)).toEqual(
    ['parents', 'colour', 'type', 'keep'].map((key) => `UNKNOWN_OPTION ${key}`),
  );
});
