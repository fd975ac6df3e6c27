import { describe, expect, it } from '@jest/globals';
import { World, worldScheduler } from 'rx-world';
import { debounceTime, delay, interval, mergeMap, of, Subject, take, timer } from 'rxjs';
import { DONE, Position, record, throwing, unhandledErrors } from '../../helpers';
import { scene } from '../../core/system/fixtures';

function setUp() {
  const parts = scene();
  return { ...parts, clock: worldScheduler(parts.world) };
}

describe('the world scheduler', () => {
  it('delays by world time, and fires before the first system', () => {
    const { world, log, system, frame, clock } = setUp();
    world.addSystem(system('input'), { phase: 'input' });
    of('late')
      .pipe(delay(1000, clock))
      .subscribe((value) => log.push(value));
    expect([0.5, 0, 0.5].map(frame)).toEqual(['input', 'input', 'late input']);
    expect(worldScheduler(world)).toBe(clock);
  });

  it('debounces by world time', () => {
    const { log, frame, clock } = setUp();
    const keys$ = new Subject<string>();
    record(keys$.pipe(debounceTime(1000, clock)), undefined, log);
    keys$.next('a');
    expect(frame(0.75)).toBe('');
    keys$.next('b');
    expect([0.75, 0.25].map(frame)).toEqual(['', 'b']);
  });

  it.each([1, 7, 60, 144])('gives the same events and times at %d frames a second', (fps) => {
    const { world, log, clock } = setUp();
    const note = (name: string) => () => log.push(`${name}@${Math.round(clock.now())}`);
    interval(300, clock).subscribe(note('tick'));
    timer(450, clock).subscribe(() => world.spawn());
    world.entityAdded$().pipe(delay(200, clock)).subscribe(note('echo'));
    timer(1000, clock).subscribe(note('end'));
    for (let i = 0; i < fps; i++) world.update(1 / fps);
    expect(log).toEqual(['tick@300', 'tick@600', 'echo@650', 'tick@900', 'end@1000']);
  });

  it('fires timers that are due together in the order they were set, less the cancelled', () => {
    const { log, frame, clock } = setUp();
    const [, b] = ['a', 'b', 'c'].map((name) => clock.schedule(() => log.push(name), 10));
    b.unsubscribe();
    expect(frame(1)).toBe('a c');
  });

  it('does not fire the timer of an entity that an earlier timer removed', () => {
    const { world, log, frame, clock } = setUp();
    const entity = world.spawn(Position);
    record(
      world.query(Position).perEntity$(() => interval(200, clock)),
      undefined,
      log,
    );
    timer(500, clock).subscribe(() => entity.destroy());
    expect(frame(1)).toBe('0 1');
  });

  it('runs work without a delay once a frame, so that it cannot spin', () => {
    const { log, frame, clock } = setUp();
    record(interval(0, clock).pipe(take(2)), undefined, log);
    expect([1, 0, 1].map(frame)).toEqual(['0', `1 ${DONE}`, '']);
  });

  it('starts from the time of a world that has run already', () => {
    const world = new World();
    world.update(5);
    const clock = worldScheduler(world);
    const log = record(of(1).pipe(mergeMap(() => timer(500, clock))), () => clock.now());
    world.update(1);
    expect(log).toEqual([5500, DONE]);
  });

  it('reports work that throws, ends it, and goes on', async () => {
    const { log, frame, clock } = setUp();
    const error = new Error('broken');
    const work = clock.schedule(throwing(error), 1);
    clock.schedule(() => log.push('next'), 2);
    expect(await unhandledErrors(() => expect(frame(1)).toBe('next'))).toEqual([error]);
    expect(work.closed).toBe(true);
  });

  it('fires nothing more once a timer disposes the world', () => {
    const { world, log, frame, clock } = setUp();
    record(interval(200, clock), undefined, log);
    timer(300, clock).subscribe(() => world.dispose());
    expect(frame(1)).toBe('0');
  });
});
