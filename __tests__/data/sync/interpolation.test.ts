import { describe, expect, it } from '@jest/globals';
import { component, packed, snapshot, tag, World, type ComponentType } from 'rx-world';
import { applyRemote, createInterpolation, type InterpolationOptions } from 'rx-world/sync';
import { refusal, warningsOf } from '../../helpers';
import { survivors } from '../../helpers/gc';

const Position = component('Position', { x: 0, pose: 'idle' });
const PackedPosition = packed('PackedPosition', { x: 'f64' });
const Clock = component('Clock', { time: 0 });
const Other = tag('Other');

class Point {
  x = 0;
}

type Options = Partial<InterpolationOptions<{ x: number }>>;

/** The local clock is 1,000 seconds ahead of the source's. */
function setUp(options: Options = {}, type: ComponentType<{ x: number }> = Position) {
  const world = new World();
  world.resources.add(Clock);
  const entity = world.spawn(Other).add(type as typeof Position);
  let localTime = 0;
  const positions = createInterpolation(world.query(Other), type, {
    delay: 2,
    sourceTime: () => world.resources.get(Clock)?.time,
    now: () => 1000 + localTime,
    ...options,
  });
  const receive = (time: number, fields?: object, arrival = time): void => {
    localTime = arrival;
    applyRemote(world, () => {
      if (fields) entity.set(type, fields);
      world.resources.set(Clock, { time });
    });
  };
  const at = (time: number, member = entity) => {
    localTime = time;
    return positions.get(member);
  };
  return { world, entity, positions, receive, at };
}

describe('an interpolation', () => {
  it.each([Position, PackedPosition, Point])('blends $name as it was before the delay', (type) => {
    const { entity, receive, at } = setUp({}, type);
    receive(1, { x: 10 });
    expect(at(1.5)?.x).toBe(0);
    receive(2, { x: 30 });
    expect([2, 2.5, 3, 3.25].map((time) => at(time)?.x)).toEqual([0, 5, 10, 15]);
    expect(at(3.5) instanceof Point).toBe(type === Point);
    expect(entity.require<{ x: number }>(type).x).toBe(30);
  });

  it('changes other fields in a step, at their time', () => {
    const { receive, at } = setUp();
    receive(1, { x: 10, pose: 'run' });
    expect([at(2.5), at(3)]).toEqual([
      { x: 5, pose: 'idle' },
      { x: 10, pose: 'run' },
    ]);
  });

  it('stops at the newest state, and never goes back', () => {
    const { receive, at } = setUp();
    receive(1, { x: 10 });
    expect([2.5, 2.25, 50].map((time) => at(time)?.x)).toEqual([5, 5, 10]);
  });

  it('starts a move after a rest at the patch before it', () => {
    const { receive, at } = setUp();
    for (let time = 1; time < 20; time++) {
      receive(time);
      at(time);
    }
    receive(20, { x: 10 });
    expect([20, 21, 21.5, 22].map((time) => at(time)?.x)).toEqual([0, 0, 5, 10]);
  });

  it.each([{}, { sourceTime: undefined }])(
    'starts a move after silence with no jump: %o',
    (options) => {
      const { receive, at } = setUp(options);
      receive(20, { x: 10 });
      expect([20, 21, 22].map((time) => at(time)?.x)).toEqual([0, 5, 10]);
    },
  );

  it('moves at an even speed although the patches arrive unevenly', () => {
    const { receive, at } = setUp({ delay: 0.1 });
    const lateness = [0, 0.04, 0.01, 0.03, 0.045];
    let tick = 1;
    for (let frame = 1; frame < 600; frame++) {
      const time = frame / 60;
      for (; tick / 20 + lateness[tick % 5] <= time; tick++)
        receive(tick / 20, { x: tick / 20 }, tick / 20 + lateness[tick % 5]);
      expect(at(time)?.x).toBeCloseTo(Math.max(0, time - 0.1), 6);
    }
  });

  it.each([0.08, 3])('is smooth again after patches become %d seconds later', (lateness) => {
    const { receive, at } = setUp({ delay: 0.1 });
    let shown = 0;
    for (let tick = 1; tick <= 200; tick++) {
      const arrival = tick / 20 + (tick > 20 ? lateness : 0);
      receive(tick / 20, { x: tick / 20 }, arrival);
      expect(at(arrival)!.x).toBeGreaterThanOrEqual(shown);
      shown = at(arrival)!.x;
    }
    expect(shown).toBeCloseTo(9.9, 6);
  });

  it('starts again from the newest state when the source restarts its clock', () => {
    const { receive, at } = setUp();
    receive(100, { x: 10 });
    receive(0, { x: 50 }, 101);
    expect(at(101)?.x).toBe(50);
    receive(1, { x: 60 }, 102);
    expect(at(103.5)?.x).toBe(55);
  });

  it('shows the newest state while the source has no time', () => {
    const { receive, at } = setUp({ sourceTime: () => undefined });
    receive(1, { x: 10 });
    expect(at(1)?.x).toBe(10);
    const warnings = warningsOf(() => setUp({ sourceTime: () => NaN }));
    expect(warnings.map(({ code }) => code)).toEqual(['SUSPECT_ARGUMENT']);
  });

  it('shows a new member where it entered, and forgets a member that leaves', () => {
    const { world, entity, receive, at } = setUp();
    receive(1, { x: 10 });
    const newcomer = world.spawn(Other, Position({ x: 7 }));
    expect([at(1, newcomer)?.x, at(1, world.spawn(Position))]).toEqual([7, undefined]);
    entity.remove(Other);
    expect(at(1)).toBeUndefined();
    entity.add(Other);
    expect(at(1)?.x).toBe(10);
    entity.remove(Position);
    expect(at(1)).toBeUndefined();
  });

  it('keeps only the states within the delay, even if nothing reads them', async () => {
    const { entity, receive, at } = setUp();
    const states = Array.from({ length: 100 }, (_, i) => {
      receive(i + 1, { x: i + 1 });
      return new WeakRef(snapshot(entity, Position)!);
    });
    expect(await survivors(states.slice(0, -3))).toBe(0);
    expect(at(100)?.x).toBe(98);
  });

  it('lets blend replace fields, and jump', () => {
    const { receive, at } = setUp({
      blend: (from, to) => (to.x - from.x > 100 ? from : undefined),
    });
    receive(1, { x: 10 });
    receive(2, { x: 500 });
    expect([2.5, 3.5, 4].map((time) => at(time)?.x)).toEqual([5, 10, 500]);
  });

  it('refuses bad arguments, and use after disposal', () => {
    for (const options of [{ delay: -1 }, { delay: undefined }, { now: 5 }])
      expect(refusal(() => setUp(options as never)).code).toBe('INVALID_ARGUMENT');
    expect(refusal(() => setUp({}, Other as never)).code).toBe('INVALID_TYPE');
    const { positions, at } = setUp();
    positions[Symbol.dispose]();
    expect(refusal(() => at(0)).code).toBe('DISPOSED');
  });
});
