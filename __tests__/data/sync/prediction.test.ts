import { describe, expect, it } from '@jest/globals';
import { component, Lifetime, packed, relation, tag, World, type Entity } from 'rx-world';
import { createHistory, createRegistry, save } from 'rx-world/persist';
import {
  applyRemote,
  createPrediction,
  createReplica,
  isPending,
  optimistic,
  patches$,
  type PredictionOptions,
} from 'rx-world/sync';
import { refusal, unhandledErrors, warningsOf } from '../../helpers';
import { failAfter } from '../../helpers/fail-after';

const Position = component('Position', { x: 0 });
const Seat = component('Seat', { acknowledged: 0 });
const Speed = component('Speed', { factor: 1 });
const Bullet = component('Bullet', { from: 0 });
const Gun = component<{ last?: Entity; fired: Entity[] }>('Gun');
const Heat = packed('Heat', { degrees: 'f32' });
const Running = tag('Running');
const Sprite = tag('Sprite');
const FiredBy = relation('FiredBy');

class Shield {
  constructor(public strength = 0) {}
}

type Step = (player: Entity, input: number, context: { isReplay: boolean }) => void;

const walk: Step = (player, distance) => {
  const factor = player.get(Speed)?.factor ?? 1;
  player.set(Position, ({ x }) => ({ x: x + distance * factor }));
};

const fire: Step = (player) => {
  const { x } = player.require(Position);
  player.world!.spawn(Bullet({ from: x }), Heat({ degrees: x }), FiredBy(player));
};

function setUp(step: Step = walk, options: Partial<PredictionOptions<number>> = {}) {
  const world = new World();
  const player = world.spawn(Position, Seat);
  const prediction = createPrediction<number>(world, {
    step: (input, context) => step(player, input, context),
    acknowledged: () => player.get(Seat)?.acknowledged,
    ...options,
  });
  const log: string[] = [];
  for (const type of [Position, Bullet, Gun, Heat, Running, FiredBy, Shield]) {
    world.componentAdded$<object>(type).subscribe(() => log.push(`+${type.name}`));
    world.componentRemoved$<object>(type).subscribe(() => log.push(`-${type.name}`));
    world.componentChanged$<object>(type).subscribe(() => log.push(`~${type.name}`));
  }
  const receive = (acknowledged: number, x: number, more?: () => void): void =>
    applyRemote(world, () => {
      player.set(Seat, { acknowledged }).set(Position, { x });
      more?.();
    });
  return { world, player, prediction, log, receive, x: () => player.require(Position).x };
}

describe('a prediction', () => {
  it('runs each input at once, and numbers the inputs from 1', () => {
    const { prediction, player, log, x } = setUp();
    expect([prediction.predict(1), prediction.predict(2)]).toEqual([1, 2]);
    expect([x(), prediction.pendingCount, isPending(player)]).toEqual([3, 2, true]);
    expect(log).toEqual(['~Position', '~Position']);
  });

  it('is not heard again when the server agrees', () => {
    const { prediction, player, log, receive, x } = setUp();
    for (const distance of [1, 2, 4]) prediction.predict(distance);
    const states: unknown[] = [];
    player.component$(Position).subscribe((position) => states.push(position?.x));
    log.length = 0;
    receive(1, 1);
    expect([x(), prediction.pendingCount]).toEqual([7, 2]);
    receive(3, 7);
    expect([x(), prediction.pendingCount, isPending(player)]).toEqual([7, 0, false]);
    expect([log, states]).toEqual([[], [7]]);
  });

  it('replays the later inputs on the state of a server that disagrees, as one change', () => {
    const { world, prediction, receive } = setUp();
    for (const distance of [1, 2, 4]) prediction.predict(distance);
    const changes: unknown[] = [];
    world
      .componentChanged$(Position)
      .subscribe(({ previous, component }) => changes.push([previous?.x, component.x]));
    receive(1, 100);
    receive(1, 200);
    expect(changes).toEqual([
      [7, 106],
      [106, 206],
    ]);
  });

  it('tells step whether it is a replay, and gives it the input as that was', () => {
    const world = new World();
    const calls: unknown[] = [];
    const prediction = createPrediction<{ dx: number }>(world, {
      step: ({ dx }, { isReplay }) => calls.push([dx, isReplay]),
      acknowledged: () => undefined,
    });
    const input = { dx: 1 };
    prediction.predict(input);
    input.dx = 2;
    applyRemote(world, () => world.spawn());
    expect(calls).toEqual([
      [1, false],
      [1, true],
    ]);
  });

  it('announces a tag, a link and components once, through replays and the acknowledgement', () => {
    const equip = (player: Entity): void => {
      player.add(Running, FiredBy(player), new Shield(3), Heat({ degrees: 5 }));
    };
    const { prediction, player, log, receive } = setUp(equip);
    prediction.predict(0);
    const shield = player.require(Shield);
    expect(log.splice(0).sort()).toEqual(['+FiredBy', '+Heat', '+Running', '+Shield']);
    receive(0, 0);
    receive(0, 0);
    expect(log).toEqual([]);
    receive(1, 0, () => equip(player));
    expect(log).toEqual([]);
    expect(player.require(Shield)).toBe(shield);
    expect(player.require(Heat).degrees).toBe(5);
  });

  it('announces an added component as changed when a replay gives it other data', () => {
    const { prediction, player, log, receive } = setUp((player) => {
      player.add(new Shield(player.require(Position).x));
    });
    prediction.predict(0);
    receive(0, 4);
    expect(log.sort()).toEqual(['+Shield', '~Position', '~Shield']);
    expect(player.require(Shield).strength).toBe(4);
  });

  it('is silent about a field that a replay fills with equal data', () => {
    const { prediction, player, log, receive } = setUp((player) => {
      player.set(Gun, { fired: [player] });
    });
    player.add(Gun({ fired: [] }));
    prediction.predict(0);
    receive(0, 0);
    receive(0, 0);
    expect(log).toEqual(['+Gun', '~Gun']);
  });
});

describe('an entity that step spawns', () => {
  it('keeps its identity, gets the data of each replay, and leaves at the acknowledgement', () => {
    const { world, prediction, player, log, receive } = setUp(fire);
    prediction.predict(0);
    prediction.predict(0);
    const bullets = world.query(Bullet).entities;
    log.length = 0;
    receive(0, 0);
    receive(0, 0);
    expect(log).toEqual([]);
    receive(0, 9);
    expect(log.splice(0).sort()).toEqual(['~Bullet', '~Bullet', '~Heat', '~Heat', '~Position']);
    expect(player.sources(FiredBy).map(({ id }) => id)).toEqual(bullets.map(({ id }) => id));
    expect([bullets[1].require(Bullet).from, bullets[1].require(Heat).degrees]).toEqual([9, 9]);
    receive(1, 9);
    expect(log.sort()).toEqual(['-Bullet', '-FiredBy', '-Heat']);
    expect(bullets.map(({ isAlive }) => isAlive)).toEqual([false, true]);
  });

  it('is the entity that fields refer to after a replay', () => {
    const { world, prediction, player, log, receive } = setUp((player) => {
      const last = player.world!.spawn(Bullet);
      player.set(Gun, ({ fired }) => ({ last, fired: [...fired, last] }));
    });
    player.add(Gun({ fired: [] }));
    prediction.predict(0);
    log.length = 0;
    receive(0, 0);
    const bullet = world.query(Bullet).single();
    expect(player.require(Gun).last).toBe(bullet);
    expect(player.require(Gun).fired[0]).toBe(bullet);
    expect(log).toEqual([]);
  });

  it('keeps what subscribers and systems write to it, and stays away once they destroy it', () => {
    const { world, prediction, log, receive } = setUp(fire);
    world.query(Bullet).added$.subscribe((bullet) => bullet.add(Sprite));
    prediction.predict(0);
    const bullet = world.query(Bullet).single();
    for (const from of [5, 6]) {
      bullet.set(Bullet, { from });
      log.length = 0;
      receive(0, 0);
      expect([bullet.has(Sprite), bullet.require(Bullet).from, log]).toEqual([true, from, []]);
    }
    bullet.destroy();
    log.length = 0;
    receive(0, 0);
    receive(0, 0);
    expect([world.query(Bullet).size, log]).toEqual([0, []]);
  });

  it('is linked to by an entity that only the replay spawns', () => {
    const { world, prediction, receive } = setUp((player) => {
      const bullet = player.world!.spawn(Bullet);
      if (player.require(Position).x > 0) player.world!.spawn(Sprite, FiredBy(bullet));
    });
    prediction.predict(0);
    const bullet = world.query(Bullet).single();
    receive(0, 1);
    expect(world.query(Sprite).single().targets(FiredBy)).toHaveLength(1);
    expect(world.query(Sprite).single().target(FiredBy)).toBe(bullet);
  });

  it('has the contents that a replay gives to a collection', () => {
    const Hits = component('Hits', () => new Set<number>());
    const { world, prediction, receive } = setUp((player) => {
      player.world!.spawn(Hits).set(Hits, new Set([player.require(Position).x]));
    });
    prediction.predict(0);
    receive(0, 3);
    expect([...world.query(Hits).single().require(Hits)]).toEqual([3]);
  });

  it('runs its hooks once, and its lifetime is not begun again', () => {
    const calls: string[] = [];
    class Trail {
      onAttach(): void {
        calls.push('attach');
      }
      onDetach(): void {
        calls.push('detach');
      }
    }
    const { world, prediction, receive } = setUp((player) => {
      player.world!.spawn(Trail, new Lifetime(0.15));
    });
    prediction.predict(0);
    world.update(0.1);
    receive(0, 1);
    expect(calls).toEqual(['attach']);
    world.update(0.1);
    receive(0, 2);
    expect(calls).toEqual(['attach', 'detach']);
  });

  it('leaves when a replay does not spawn it', () => {
    const { world, prediction, log, receive } = setUp((player) => {
      if (player.require(Position).x === 0) player.world!.spawn(Bullet);
    });
    prediction.predict(0);
    receive(0, 1);
    expect(log).toEqual(['+Bullet', '~Position', '-Bullet']);
    expect(world.query(Bullet).size).toBe(0);
  });
});

describe('a prediction in trouble', () => {
  const walkUnlessAt10: Step = (player, distance, context) => {
    const isAt10 = player.require(Position).x === 10;
    walk(player, distance, context);
    if (isAt10 && distance === 1) throw new Error('stumbled');
  };

  it('leaves nothing and uses no number when step throws at once', () => {
    const { prediction, receive, x } = setUp(walkUnlessAt10);
    receive(0, 10);
    expect(() => prediction.predict(1)).toThrow('stumbled');
    expect([x(), prediction.pendingCount, prediction.predict(2)]).toEqual([10, 0, 1]);
  });

  it('passes over an input that throws in a replay, reports that once, and tries it again', async () => {
    const { prediction, receive, x } = setUp(walkUnlessAt10);
    prediction.predict(1);
    prediction.predict(2);
    const errors = await unhandledErrors(() => {
      receive(0, 10);
      receive(0, 10);
    });
    expect([x(), errors]).toEqual([12, [new Error('stumbled')]]);
    receive(0, 20);
    expect(x()).toBe(23);
  });

  it('stops predicting at maxPending, and goes on when the server answers', () => {
    const { prediction, receive, x } = setUp(walk, { maxPending: 2 });
    expect([1, 1, 1, 1].map((input) => prediction.predict(input))).toEqual([1, 2, 3, 4]);
    expect([x(), prediction.pendingCount]).toEqual([2, 2]);
    receive(4, 4);
    expect([prediction.predict(1), x()]).toEqual([5, 5]);
  });

  it('numbers on from an acknowledgement beyond what it has sent', () => {
    const { prediction, receive, x } = setUp();
    receive(500, 0);
    expect(prediction.predict(1)).toBe(501);
    receive(900, 7);
    expect([x(), prediction.pendingCount, prediction.predict(1)]).toEqual([7, 0, 901]);
  });

  it('keeps its inputs while the predicted entity is absent', () => {
    const world = new World();
    const players = world.query(Position);
    const prediction = createPrediction<number>(world, {
      step: (distance) => players.first?.set(Position, ({ x }) => ({ x: x + distance })),
      acknowledged: () => players.first?.get(Seat)?.acknowledged,
    });
    prediction.predict(1);
    const player = applyRemote(world, () => world.spawn(Position({ x: 10 })));
    expect(player.require(Position).x).toBe(11);
    applyRemote(world, () => player.destroy());
    expect([players.size, prediction.pendingCount]).toEqual([0, 1]);
  });

  it('takes a wrong or failing acknowledged as no acknowledgement', async () => {
    let acknowledged = (): number => 0;
    const { prediction, receive, x } = setUp(walk, { acknowledged: () => acknowledged() });
    prediction.predict(1);
    acknowledged = () => NaN;
    expect(warningsOf(() => receive(1, 5)).map(({ code }) => code)).toEqual(['SUSPECT_ARGUMENT']);
    acknowledged = () => {
      throw new Error('no seat');
    };
    expect(await unhandledErrors(() => receive(1, 7))).toEqual([new Error('no seat')]);
    expect(x()).toBe(8);
  });

  it.each([{ step: 1 }, { acknowledged: undefined }, { maxPending: 0 }])(
    'refuses %o',
    (options) => {
      expect(refusal(() => setUp(walk, options as never)).code).toBe('INVALID_ARGUMENT');
    },
  );
});

describe('a prediction beside other features', () => {
  it('replays on top of optimistic changes, and again when one is rejected', () => {
    const { world, prediction, player, receive, x } = setUp();
    const boost = optimistic(world, () => player.add(Speed({ factor: 10 })));
    prediction.predict(1);
    receive(0, 5);
    expect(x()).toBe(15);
    boost.reject();
    expect(x()).toBe(6);
  });

  it('is in no save and no undo step', () => {
    const { world, prediction, player, log, receive, x } = setUp();
    const registry = createRegistry({ Position, Seat, Speed });
    const history = createHistory(world);
    const saved = save(world, registry);
    prediction.predict(1);
    prediction.predict(2);
    expect(save(world, registry)).toEqual(saved);
    player.add(Speed);
    receive(1, 1);
    history.undo();
    expect([x(), player.has(Speed), history.canUndo]).toEqual([3, false, false]);
    expect(log).toEqual(['~Position', '~Position']);
  });

  it('is in no patch that its world sends on', () => {
    const { world, prediction, player, receive } = setUp((player, input, context) => {
      walk(player, input, context);
      fire(player, input, context);
      player.add(Speed({ factor: 2 }));
    });
    const registry = createRegistry({ Position, Seat, Speed, Bullet, Heat, FiredBy });
    const follower = new World();
    const replica = createReplica(follower, registry);
    patches$(world, registry).subscribe((patch) => replica.apply(patch));
    prediction.predict(1);
    prediction.predict(1);
    receive(1, 1, () => player.add(Speed({ factor: 3 })));
    const copy = replica.entityOf(player.id)!;
    expect([copy.require(Position).x, copy.require(Speed).factor]).toEqual([1, 3]);
    expect([player.require(Position).x, player.require(Speed).factor]).toEqual([4, 2]);
    expect([world.query(Bullet).size, follower.query(Bullet).size]).toEqual([1, 0]);
  });

  it('is put back by a transaction that fails', () => {
    const { world, prediction, log, receive, x } = setUp();
    prediction.predict(1);
    failAfter(world, () => {
      prediction.predict(2);
      receive(1, 50);
    });
    expect([x(), prediction.pendingCount, log]).toEqual([1, 1, ['~Position']]);
    receive(0, 5);
    expect(x()).toBe(6);
  });

  it('takes everything back in one step at reset and at disposal', () => {
    const { prediction, log, x } = setUp();
    prediction.predict(1);
    prediction.predict(1);
    prediction.reset();
    expect([x(), prediction.pendingCount, log.length]).toEqual([0, 0, 3]);
    expect(prediction.predict(1)).toBe(3);
    prediction[Symbol.dispose]();
    expect([x(), log.length]).toEqual([0, 5]);
    expect(refusal(() => prediction.predict(1)).code).toBe('DISPOSED');
  });

  it('can be disposed after its world', () => {
    const { world, prediction } = setUp();
    prediction.predict(1);
    world.dispose();
    expect(refusal(() => prediction.predict(1)).code).toBe('WORLD_DISPOSED');
    prediction.dispose();
    expect(prediction.pendingCount).toBe(0);
  });
});
