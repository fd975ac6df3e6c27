import { describe, expect, it } from '@jest/globals';
import { atPhase, component, createLoop, Lifetime, World, worldScheduler } from 'rx-world';
import { createRegistry, load, save } from 'rx-world/persist';
import { createSpatialIndex } from 'rx-world/spatial';
import { createReplica, patches$ } from 'rx-world/sync';
import { interval, of, Subject, timer } from 'rxjs';
import { refusal } from '../../helpers';

const RATES = [4, 30, 60, 144];
const Bullet = component('Bullet', { x: 0 });
const registry = createRegistry({ Bullet, Lifetime });

/** Bullets fly 12 units a step. The log says in which step each one ended, and where. */
function createRange(timers: 'frame' | 'fixed' = 'fixed') {
  const world = new World({ timers });
  const bullets = world.query(Bullet);
  const log: string[] = [];
  world.addSystem(() => bullets.each((entity, { x }) => entity.set(Bullet, { x: x + 12 })), {
    phase: 'fixed',
  });
  world
    .componentRemoved$(Bullet)
    .subscribe(({ component }) => log.push(`${world.time.fixedSteps}: ended at ${component.x}`));
  const fire = () => world.spawn(Bullet, new Lifetime(0.8));
  const fireEvery = (ms: number) =>
    interval(ms, worldScheduler(world)).subscribe(() => {
      log.push(`${world.time.fixedSteps}: fired at ${worldScheduler(world).now()}`);
      fire();
    });
  return { world, log, fire, fireEvery };
}

function runToStep(world: World, step: number, fps: number): void {
  while (world.time.fixedSteps < step) world.update(1 / fps);
}

/** What `fireEvery(510)` logs in the first 120 steps. */
const VOLLEY = [
  '31: fired at 510',
  '62: fired at 1020',
  '78: ended at 564',
  '92: fired at 1530',
  '109: ended at 564',
];

describe.each(RATES)('fixed timers at %d frames a second', (fps) => {
  it('fire and end lifetimes in the same steps', () => {
    const { world, log, fireEvery } = createRange();
    fireEvery(510);
    runToStep(world, 120, fps);
    expect(log).toEqual(VOLLEY);
  });

  it.each([0.25, 3])('give the same result at a time scale of %d, and across pauses', (scale) => {
    const { world, log, fireEvery } = createRange();
    const clock$ = new Subject<number>();
    const loop = createLoop(world, { clock: clock$, timeScale: scale }).start();
    let now = 0;
    const tick = () => {
      now += 1000 / fps;
      clock$.next(now);
    };
    const expectStandstill = () => {
      const read = () => [save(world, registry), worldScheduler(world).now()];
      const before = read();
      for (let i = 0; i < fps * 2; i++) tick();
      expect(read()).toEqual(before);
    };
    fireEvery(510);
    while (world.time.fixedSteps < 40) tick();
    loop.pause();
    expectStandstill();
    loop.step().resume();
    loop.timeScale = 0;
    expectStandstill();
    loop.timeScale = scale;
    while (world.time.fixedSteps < 112) tick();
    expect(log).toEqual(VOLLEY);
  });

  it('let a saved bullet fly the rest of its way', () => {
    const first = createRange();
    first.fire();
    runToStep(first.world, 24, fps);
    const second = createRange();
    load(second.world, registry, JSON.parse(JSON.stringify(save(first.world, registry))));
    runToStep(second.world, 24, 60);
    expect(second.log).toEqual(['24: ended at 564']);
  });

  it("leave a replica's lifetimes to its source, and count its own", () => {
    const source = createRange();
    const client = new World({ timers: 'fixed' });
    const replica = createReplica(client, registry);
    patches$(source.world, registry).subscribe((patch) => replica.apply(patch));
    source.fire();
    runToStep(source.world, 8, fps);
    const local = client.spawn(new Lifetime(1));
    runToStep(client, 120, fps);
    expect([client.size, client.query(Bullet).size, local.isAlive]).toEqual([1, 1, false]);
    runToStep(source.world, 48, fps);
    expect([client.size, source.log]).toEqual([0, ['48: ended at 564']]);
  });

  it("fire after the last step's contacts have been heard", () => {
    const world = new World({ timers: 'fixed' });
    const log: string[] = [];
    const bullet = world.spawn(Bullet).require(Bullet) as { x: number };
    world.addSystem(() => void bullet.x++, { phase: 'fixed' });
    createSpatialIndex(world.query(Bullet), { position: (_entity, { x }) => ({ x, y: 0 }) })
      .near$({ x: 2, y: 0 }, 0.5)
      .subscribe(({ type }) => log.push(type));
    timer(50, worldScheduler(world)).subscribe(() => log.push('timer of step 3'));
    runToStep(world, 8, fps);
    expect(log).toEqual(['enter', 'timer of step 3', 'leave']);
  });

  it('start a fixed system that a timer adds with the next step', () => {
    const world = new World({ timers: 'fixed' });
    const steps: number[] = [];
    timer(50, worldScheduler(world)).subscribe(() =>
      world.addSystem(({ time }) => steps.push(time.fixedSteps), { phase: 'fixed' }),
    );
    runToStep(world, 8, fps);
    expect(steps).toEqual([4, 5, 6, 7, 8]);
  });
});

describe('the timers option', () => {
  it('begins a step with timers, then lifetimes, then held values, then systems', () => {
    const world = new World({ timers: 'fixed', fixedStep: 1 });
    const log: string[] = [];
    world.addSystem(() => log.push('input'), { phase: 'input' });
    world.addSystem(() => log.push('system'), { phase: 'fixed' });
    of('held')
      .pipe(atPhase(world, 'fixed'))
      .subscribe((value) => log.push(value));
    world.entityRemoved$().subscribe(() => log.push('lifetime'));
    world.spawn(new Lifetime(1));
    interval(0, worldScheduler(world)).subscribe(() => log.push('timer'));
    world.update(0.5);
    expect(log.splice(0)).toEqual(['input']);
    world.update(1.5);
    expect(log).toEqual(['input', 'timer', 'lifetime', 'held', 'system', 'timer', 'system']);
  });

  it('starts a late scheduler at the time of the steps that have run', () => {
    const world = new World({ timers: 'fixed', fixedStep: 1, maxFixedSteps: 2 });
    world.update(10.5);
    expect([worldScheduler(world).now(), world.time.elapsed]).toEqual([2000, 10.5]);
  });

  it("counts whole frames with 'frame', so a bullet falls short on slow ones", () => {
    const { world, log, fire } = createRange('frame');
    fire();
    runToStep(world, 48, 4);
    expect(log).toEqual(['24: ended at 288']);
  });

  it('refuses any other value', () => {
    expect(refusal(() => new World({ timers: 'step' as never })).code).toBe('INVALID_ARGUMENT');
  });
});
