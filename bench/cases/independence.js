import assert from 'node:assert/strict';
import { elapsed, ratioOf } from '../harness/measure.js';
import { times } from '../support/data.js';

const ignore = () => {};

/** Gives each bystander a component type and an entity of its own, which no operation touches. */
const withOwnType = (start) => (scene, i) => {
  const Own = scene.rx.component(`Own${i}`, { value: 0 });
  start(scene, Own, scene.world.spawn(Own({ value: i })));
};

/** Each adds one bystander to a scene. */
const BYSTANDERS = {
  queries: withOwnType(({ world, Position }, Own) => world.query(Position, Own)),
  'watched queries': withOwnType(({ world, Position }, Own) =>
    world.query(Position, Own).changes$.subscribe(ignore),
  ),
  'entity watchers': ({ world, Position }) =>
    world.spawn(Position).component$(Position).subscribe(ignore),
  readers: withOwnType(({ world }, Own) => world.query(Own).reader().read()),
  views: withOwnType(({ rx, world }, Own) =>
    rx
      .createView(world.query(Own), { sortBy: (_entity, own) => own.value })
      .entities$.subscribe(ignore),
  ),
  indexes: withOwnType(({ rx, world }, Own) => rx.createIndex(world, Own, (own) => own.value)),
  'derived values': ({ rx, world, Position }) => {
    const entity = world.spawn(Position);
    rx.derive$(world, (read) => read(entity, Position).x).subscribe(ignore);
  },
  links: ({ world, ChildOf }) => {
    const parent = world.spawn();
    world.spawn(ChildOf(parent));
    world.query(ChildOf(parent)).size$.subscribe(ignore);
  },
  'event subscribers': ({ world, Other }) => world.componentChanged$(Other).subscribe(ignore),
  'state subscribers': ({ world, Other }) => world.query(Other).changes$.subscribe(ignore),
  systems: ({ world }, i) => world.addSystem(() => {}, { name: `s${i}`, after: `s${i - 1}` }),
  timers: ({ rx, world }, i) => rx.worldScheduler(world).schedule(ignore, 1000 + i),
  guards: withOwnType(({ rx, world }, Own) =>
    rx.createIndex(world, Own, (own) => own.value, { unique: true }),
  ),
};

/** Each returns the step that is timed. `history` makes writes dearer, so `undo` comes last. */
const OPERATIONS = {
  set: ({ move }) => move,
  'add and remove':
    ({ subject, Marked }) =>
    () =>
      subject.add(Marked).remove(Marked),
  'spawn and destroy':
    ({ world, Position }) =>
    () =>
      world.spawn(Position).destroy(),
  // The write pays for whatever the subscription made the world forget.
  'subscribe, set and unsubscribe':
    ({ world, Position, Subject, move }) =>
    () => {
      const subscription = world.query(Position, Subject).changes$.subscribe(ignore);
      subscription.add(world.componentChanged$(Position).subscribe(ignore));
      move();
      subscription.unsubscribe();
    },
  'add and remove a system':
    ({ world }) =>
    () =>
      world.addSystem(ignore, { after: 's0' }).removeSystem(ignore),
  'set and clear a timer':
    ({ rx, world }) =>
    () =>
      rx.worldScheduler(world).schedule(ignore, 1e9).unsubscribe(),
  transaction:
    ({ rx, world, subject, Marked, move }) =>
    () =>
      rx.transaction(world, () => {
        move();
        subject.add(Marked).remove(Marked);
      }),
  undo({ rx, world, subject, Position, move }) {
    const history = rx.createHistory(world);
    return () => {
      const { x } = subject.get(Position);
      world.batch(() => {
        move();
        world.spawn(Position);
      });
      history.undo();
      assert.equal(subject.get(Position).x, x);
    };
  },
};

function createScene(rx, addBystander, count) {
  const world = new rx.World();
  const Position = rx.component('Position', { x: 0 });
  const Subject = rx.tag('Subject');
  const subject = world.spawn(Position, Subject);
  const heard = { moves: 0, changes: 0 };
  world.query(Position, Subject).changed$.subscribe(() => heard.changes++);
  const scene = {
    rx,
    world,
    subject,
    heard,
    Position,
    Subject,
    Marked: rx.tag('Marked'),
    Other: rx.component('Other', { value: 0 }),
    ChildOf: rx.relation('ChildOf'),
    move: () => subject.set(Position, { x: ++heard.moves }),
  };
  for (let i = 0; i < count; i++) addBystander(scene, i);
  return scene;
}

/**
 * Times two steps in turn, so that both meet the same compiled code. Gives nanoseconds for each. The
 * fastest sample counts, because garbage collection can fall on the same step in every round.
 */
function timeInTurn(steps, { rounds, repeats }) {
  const time = (step) =>
    elapsed(() => {
      for (let i = 0; i < repeats; i++) step();
    });
  const samples = times(rounds, () => steps.map(time)).slice(rounds >> 1);
  return steps.map((_, i) => (Math.min(...samples.map((sample) => sample[i])) / repeats) * 1e6);
}

async function measure(core, { smoke }, addBystander) {
  const rx = { ...core, ...(await import('../../dist/persist.js')) };
  const size = smoke
    ? { count: 2, rounds: 1, repeats: 2 }
    : { count: 200, rounds: 21, repeats: 100 };
  const scenes = [size.count, size.count * 10].map((count) => createScene(rx, addBystander, count));
  const ratios = Object.entries(OPERATIONS).map(([operation, prepare]) => {
    const [few, many] = timeInTurn(scenes.map(prepare), size);
    return { operation, ratio: ratioOf(many, few, 'ns') };
  });
  for (const { heard } of scenes) assert.ok(heard.moves > 0 && heard.changes >= heard.moves);
  const [worst] = ratios.sort((a, b) => b.ratio.value - a.ratio.value);
  return { parts: { [worst.operation]: worst.ratio } };
}

export const independence = {
  name: 'independence',
  work: 'cost beside 2,000 things that are not touched, against 200: the worst of eight operations',
  unit: '×',
  hold: 2,
  once: true,
  variants: Object.fromEntries(
    Object.entries(BYSTANDERS).map(([name, addBystander]) => [
      `rx-world:${name}`,
      (rx, settings) => measure(rx, settings, addBystander),
    ]),
  ),
};
