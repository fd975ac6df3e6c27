import { tag, World } from 'rx-world';
import { createInstances, mirrorScene, SceneObject, Transform } from 'rx-world/three';
import * as THREE from 'three';

function start() {
  const Dot = tag('Dot');
  const [world, scene] = [new World(), new THREE.Scene()];
  const renderer = new THREE.WebGLRenderer({ antialias: false, preserveDrawingBuffer: true });
  // One unit is one pixel, and each dot covers a pixel of its own.
  const [width, height] = [300, 200];
  const camera = new THREE.OrthographicCamera(0, width, height, 0, -1, 1);
  renderer.setSize(width, height);
  document.body.append(renderer.domElement);
  mirrorScene(world, scene);
  const dots = createInstances(world, [Dot], {
    geometry: new THREE.PlaneGeometry(),
    material: new THREE.MeshBasicMaterial(),
    color: (entity, color) => void color.setHSL(entity.require(Transform).x / width, 1, 0.5),
  });
  scene.add(dots.mesh);

  function draw() {
    world.update(1 / 60);
    renderer.render(scene, camera);
    const gl = renderer.getContext();
    const pixels = new Uint32Array(width * height);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
    const { calls, triangles } = renderer.info.render;
    const { geometries, textures } = renderer.info.memory;
    const lit = pixels.filter((pixel) => pixel & 0xffffff).length;
    return { calls, triangles, lit, geometries, textures };
  }

  return {
    drawDots(count: number) {
      const query = world.query(Dot);
      query.entities.slice(count).forEach((entity) => entity.destroy());
      for (let i = query.size; i < count; i++)
        world.spawn(Dot, Transform({ x: (i % width) + 0.5, y: Math.floor(i / width) + 0.5 }));
      return draw();
    },
    /** The memory in use without dots, with two tiles that share all they have, one, and none. */
    drawTiles() {
      dots.dispose();
      const frames = [draw()];
      const map = new THREE.DataTexture(new Uint8Array([255, 0, 0, 255]), 1, 1);
      map.needsUpdate = true;
      const tile = new THREE.Mesh(
        new THREE.PlaneGeometry(10, 10),
        new THREE.MeshBasicMaterial({ map }),
      );
      const tiles = [20, 40].map((x) =>
        world.spawn(new SceneObject(tile.clone()), Transform({ x, y: 20 })),
      );
      frames.push(draw(), ...tiles.map((entity) => (entity.destroy(), draw())));
      return frames.map(({ lit, geometries, textures }) => ({ lit, geometries, textures }));
    },
  };
}

declare global {
  var stage: ReturnType<typeof start>;
}
globalThis.stage = start();
