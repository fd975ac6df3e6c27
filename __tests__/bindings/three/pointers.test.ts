import { beforeEach, expect, it } from '@jest/globals';
import { createRequire } from 'node:module';
import { Disabled, type Entity } from 'rx-world';
import {
  createInstances,
  forwardPointers,
  mirrorScene,
  pointer$,
  SceneObject,
  Transform,
  type PointerAction,
} from 'rx-world/three';
import { take, type Subscription } from 'rxjs';
import { BoxGeometry, Mesh, MeshBasicMaterial, OrthographicCamera } from 'three';
import { refusal } from '../../helpers';
import { advance, ChildOf, scene, world } from './fixtures';

const { JSDOM } = createRequire(import.meta.url)('jsdom') as {
  JSDOM: new () => { window: typeof globalThis };
};
const { window } = new JSDOM();
globalThis.MouseEvent = window.MouseEvent;

const camera = new OrthographicCamera(-5, 5, 5, -5).translateZ(10);
camera.updateMatrixWorld();
let canvas: HTMLElement;
let forwarding: Subscription;
let log: string[];

beforeEach(() => {
  log = [];
  canvas = Object.assign(window.document.createElement('canvas'), {
    setPointerCapture() {},
    getBoundingClientRect: () => ({ left: 0, top: 0, width: 100, height: 100 }),
  });
  mirrorScene(world, scene, { parent: ChildOf });
  forwarding = forwardPointers(world, canvas, camera, scene);
});

const cube = () => new SceneObject(new Mesh(new BoxGeometry()));
const spawn = (x: number, z = 0) => world.spawn(cube(), Transform({ x, z }));

/** Draws a frame, then sends events for a pointer that is over `x` in the scene. */
function send(types: string, x: number, pointerType = 'mouse'): void {
  advance(0);
  scene.updateMatrixWorld();
  for (const type of types.split(' ')) {
    const event = new MouseEvent(`pointer${type}`, { clientX: 50 + x * 10, clientY: 49 });
    Object.defineProperty(event, 'timeStamp', { value: 1 });
    canvas.dispatchEvent(
      Object.assign(event, { pointerType, pointerId: pointerType.charCodeAt(0) }),
    );
  }
}
const click = (x: number, pointerType?: string) => send('move down up', x, pointerType);
const watch = (label: string, entity: Entity, action: PointerAction = 'click') =>
  pointer$(entity, action).subscribe({
    next: () => log.push(label),
    complete: () => log.push('end'),
  });

it('an entity hears each action on its own object', () => {
  const entity = spawn(0);
  for (const action of ['over', 'out', 'move', 'down', 'up', 'click'] as const)
    watch(action, entity, action);
  watch('other', spawn(-3));
  send('move', 3);
  expect(log).toEqual([]);
  send('move', 0);
  expect(log.splice(0)).toEqual(['over', 'move']);
  send('down up', 0);
  send('move', 3);
  expect(log).toEqual(['move', 'down', 'up', 'click', 'out']);
});

it('an event bubbles to the parent, with the entity and point that were hit, until stopped', () => {
  const parent = spawn(1);
  const child = spawn(2).add(ChildOf(parent));
  watch('child', child);
  pointer$(parent, 'click').subscribe(({ entity, point }) =>
    log.push(`${entity?.id} at ${point.x.toFixed(1)}`),
  );
  click(3);
  expect(log.splice(0)).toEqual(['child', `${child.id} at 3.0`]);
  pointer$(child, 'click').subscribe((event) => event.stopPropagation());
  click(3);
  expect(log).toEqual(['child']);
});

it('a filter lets through one type of pointer, or several', () => {
  const entity = spawn(0);
  for (const pointerType of ['touch', ['mouse', 'pen']])
    pointer$(entity, 'click', { pointerType }).subscribe((event) =>
      log.push(`${String(pointerType)}: ${event.pointerType}`),
    );
  for (const type of ['mouse', 'touch', 'pen']) click(0, type);
  expect(log).toEqual(['mouse,pen: mouse', 'touch: touch', 'mouse,pen: pen']);
});

it('the stream waits for an object, follows a new one, and completes with the entity', () => {
  const entity = world.spawn();
  watch('click', entity);
  for (let i = 0; i < 2; i++) {
    entity.add(cube());
    click(0);
  }
  entity.destroy();
  expect(log).toEqual(['click', 'click', 'end']);
});

it('a subscriber may leave or destroy the entity, and a still pointer then hits what was behind', () => {
  const front = spawn(0, 2);
  pointer$(front, 'click')
    .pipe(take(1))
    .subscribe(() => log.push('once'));
  pointer$(front, 'click').subscribe(() => front.destroy());
  watch('behind', spawn(0));
  click(0);
  send('down up', 0);
  expect(log).toEqual(['once', 'behind']);
});

it('a disabled entity is not hit', () => {
  const front = spawn(0, 2).add(Disabled);
  watch('front', front);
  watch('behind', spawn(0));
  click(0);
  front.remove(Disabled);
  click(0);
  expect(log).toEqual(['behind', 'front']);
});

it('an instanced mesh tells which entity was hit', () => {
  const look = { geometry: new BoxGeometry(), material: new MeshBasicMaterial() };
  const { mesh } = createInstances(world, [], look);
  scene.add(mesh);
  const ids = [-2, 2].map((x) => `${world.spawn(Transform({ x })).id}`);
  pointer$(mesh, 'click').subscribe(({ entity }) => log.push(`${entity?.id}`));
  for (const x of [-2, 0, 2]) click(x);
  expect(log).toEqual(ids);
});

it('forwarding ends when it is unsubscribed, or with the world', () => {
  watch('click', spawn(0));
  forwarding.unsubscribe();
  click(0);
  expect(log).toEqual([]);
  const again = forwardPointers(world, canvas, () => camera, scene);
  click(0);
  world.dispose();
  expect([log, again.closed]).toEqual([['click', 'end'], true]);
});

it('bad input is refused', () => {
  for (const attempt of [
    () => pointer$(scene, 'hover' as never),
    () => pointer$({} as never, 'click'),
    () => forwardPointers(world, null as never, camera, scene),
    () => forwardPointers(world, canvas, undefined as never, scene),
    () => forwardPointers(world, canvas, scene as never, camera),
    () => forwardPointers(undefined as never, canvas, camera, scene),
  ])
    expect(refusal(attempt).message).toMatch(/^Cannot (watch a pointer|forward pointers)/);
});
