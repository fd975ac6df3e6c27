import { World } from 'rx-world';
import { createInstances, mirrorScene, SceneObject, Transform } from 'rx-world/three';
import * as THREE from 'three';
import { WebGPURenderer } from 'three/webgpu';

// One unit is one pixel.
const SIZE = 100;

async function createStage(kind: 'WebGL' | 'WebGPU') {
  const [world, scene] = [new World(), new THREE.Scene()];
  const renderer =
    kind === 'WebGL' ? new THREE.WebGLRenderer() : new WebGPURenderer({ forceWebGL: true });
  if (renderer instanceof WebGPURenderer) await renderer.init();
  renderer.setSize(SIZE, SIZE);
  document.body.append(renderer.domElement);
  const camera = new THREE.OrthographicCamera(0, SIZE, SIZE, 0, -1, 1);
  mirrorScene(world, scene);

  /** Draws a frame, and counts its red pixels. */
  async function draw(): Promise<number> {
    await new Promise(requestAnimationFrame);
    world.update(1 / 60);
    renderer.render(scene, camera);
    const context = new OffscreenCanvas(SIZE, SIZE).getContext('2d')!;
    context.drawImage(renderer.domElement, 0, 0);
    const { data } = context.getImageData(0, 0, SIZE, SIZE);
    return data.filter((value, index) => index % 4 === 0 && value > 128).length;
  }
  return { world, scene, draw };
}

const scenes = {
  revision: THREE.REVISION,

  /** The dots drawn at each count: with their own material, and with an override, as in a shadow pass. */
  async grow(counts: number[]) {
    const { world, scene, draw } = await createStage('WebGPU');
    const { mesh } = createInstances(world, [], {
      geometry: new THREE.PlaneGeometry(),
      material: new THREE.MeshBasicMaterial(),
      color: (_entity, color) => void color.set('red'),
    });
    scene.add(mesh);
    const override = new THREE.MeshBasicMaterial();
    const drawn = { own: [] as number[], overridden: [] as number[] };
    for (const count of counts) {
      for (let i = world.query(Transform).size; i < count; i++)
        world.spawn(Transform({ x: (i % SIZE) + 0.5, y: Math.floor(i / SIZE) + 0.5 }));
      scene.overrideMaterial = override;
      drawn.overridden.push(await draw());
      scene.overrideMaterial = null;
      drawn.own.push(await draw());
    }
    return drawn;
  },

  /** The pixels of a batched mesh: before its entity leaves, while it is away, and when it is back. */
  async returnBatch(kind: 'WebGL' | 'WebGPU') {
    const { world, draw } = await createStage(kind);
    const batch = new THREE.BatchedMesh(1, 4, 6, new THREE.MeshBasicMaterial());
    const id = batch.addInstance(batch.addGeometry(new THREE.PlaneGeometry(10, 10)));
    batch.setMatrixAt(id, new THREE.Matrix4().makeTranslation(20, 20, 0));
    const entity = world.spawn(new SceneObject(batch));
    const frames = [await draw()];
    entity.destroy();
    frames.push(await draw());
    world.addEntity(entity);
    frames.push(await draw());
    return frames;
  },

  /** The pixels of a video that is blue at first, and turns red some frames after its entity is back. */
  async returnVideo() {
    const { world, draw } = await createStage('WebGL');
    const source = document.createElement('canvas');
    const context = source.getContext('2d')!;
    const paint = (fillStyle: string) =>
      Object.assign(context, { fillStyle }).fillRect(0, 0, source.width, source.height);
    const video = Object.assign(document.createElement('video'), { muted: true });
    video.srcObject = source.captureStream();
    const material = new THREE.MeshBasicMaterial({ map: new THREE.VideoTexture(video) });
    const show = async (color: string): Promise<number> => {
      for (let frame = 0; frame < 3; frame++) {
        paint(color);
        await new Promise((resolve) => video.requestVideoFrameCallback(resolve));
      }
      return draw();
    };
    paint('blue');
    await video.play();
    const screen = new THREE.Mesh(new THREE.PlaneGeometry(10, 10), material);
    const entity = world.spawn(new SceneObject(screen), Transform({ x: 20, y: 20 }));
    const frames = [await show('blue')];
    entity.destroy();
    world.addEntity(entity);
    frames.push(await show('blue'), await show('red'));
    return frames;
  },
};

declare global {
  var rendererScenes: typeof scenes;
}
globalThis.rendererScenes = scenes;
