import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { component, packed, relation, tag, World, type Entity } from 'rx-world';
import { createHistory } from 'rx-world/persist';
import { applyRemote } from 'rx-world/sync';

const Pair = component('Pair', { a: 0, b: 0 });
const Point = packed('Point', { x: 'i32', y: 'i32' });
const Flag = tag('Flag');
const Likes = relation('Likes');
const Home = relation('Home', { exclusive: true });

/** One number of an entity's state. `places` are entities that only serve as targets. */
interface Cell {
  readonly range: number;
  read(entity: Entity, places: Entity[]): number;
  write(entity: Entity, value: number, places: Entity[]): unknown;
}

const cells: Cell[] = [
  { range: 9, read: (e) => e.require(Pair).a, write: (e, a) => e.set(Pair, { a }) },
  {
    range: 9,
    read: (e) => e.require(Pair).b,
    write: (e, b) => [Object.assign(e.require(Pair), { b }), e.changed(Pair)],
  },
  { range: 9, read: (e) => e.require(Point).x, write: (e, x) => e.set(Point, { x }) },
  { range: 9, read: (e) => e.require(Point).y, write: (e, y) => e.set(Point, { y }) },
  { range: 2, read: (e) => +e.has(Flag), write: (e, on) => (on ? e.add(Flag) : e.remove(Flag)) },
  ...[0, 1].map((at): Cell => ({
    range: 2,
    read: (e, places) => +e.has(Likes(places[at]!)),
    write: (e, on, places) => (on ? e.add(Likes(places[at]!)) : e.remove(Likes(places[at]!))),
  })),
  {
    range: 3,
    read: (e, places) => places.indexOf(e.target(Home)!) + 1,
    write: (e, n, places) => (n ? e.add(Home(places[n - 1]!)) : e.remove(Home)),
  },
];
const ENTITIES = 2;

type Step = { slot: number; was: number }[];

/** Keeps old values in lists, and strikes out of every list what a remote write touches. */
class Model {
  readonly values = new Array<number>(ENTITIES * cells.length).fill(0);
  readonly undos: Step[] = [];
  readonly redos: Step[] = [];
  openStep: Step | undefined;

  writeLocal(slot: number, value: number): void {
    if (!this.openStep) {
      this.openStep = [];
      this.undos.push(this.openStep);
      this.redos.length = 0;
    }
    this.openStep.push({ slot, was: this.values[slot]! });
    this.values[slot] = value;
  }

  writeRemote(slot: number, value: number): void {
    this.values[slot] = value;
    for (const step of [...this.undos, ...this.redos])
      step.splice(0, Infinity, ...step.filter((write) => write.slot !== slot));
  }

  go(from: Step[], to: Step[]): void {
    if (from.length > 0) this.openStep = undefined;
    while (from.at(-1)?.length === 0) from.pop();
    const opposite: Step = [];
    for (const { slot, was } of from.pop()?.reverse() ?? []) {
      opposite.push({ slot, was: this.values[slot]! });
      this.values[slot] = was;
    }
    if (opposite.length > 0) to.push(opposite);
  }
}

const commands = fc.array(
  fc.record({
    verb: fc.constantFrom('write', 'write', 'write', 'undo', 'undo', 'redo', 'begin', 'end'),
    writes: fc.array(fc.tuple(fc.nat(ENTITIES * cells.length - 1), fc.nat(17), fc.boolean()), {
      maxLength: 4,
    }),
  }),
  { maxLength: 50, size: 'max' },
);

test('undo and redo among remote writes agree with a naive model', () => {
  let remoteWrites = 0;
  const property = fc.property(commands, (script) => {
    const world = new World();
    const places = [world.spawn(), world.spawn()];
    const entities = Array.from({ length: ENTITIES }, () => world.spawn(Pair, Point));
    const history = createHistory(world);
    const model = new Model();
    let isGrouping = false;

    const write = ([slot, number, isRemote]: [number, number, boolean]) => {
      const cell = cells[slot % cells.length]!;
      const value = number % cell.range;
      if (value === model.values[slot]) return;
      const work = () => cell.write(entities[Math.floor(slot / cells.length)]!, value, places);
      if (isRemote) {
        remoteWrites++;
        applyRemote(world, work);
        model.writeRemote(slot, value);
      } else {
        work();
        model.writeLocal(slot, value);
      }
    };

    for (const { verb, writes } of script) {
      if (verb === 'write') {
        world.batch(() => writes.forEach(write));
        if (!isGrouping) model.openStep = undefined;
      } else if (verb === 'undo') {
        history.undo();
        model.go(model.undos, model.redos);
      } else if (verb === 'redo') {
        history.redo();
        model.go(model.redos, model.undos);
      } else {
        isGrouping = verb === 'begin';
        history[isGrouping ? 'beginStep' : 'endStep']();
        model.openStep = undefined;
      }
      const values = entities.flatMap((entity) => cells.map((cell) => cell.read(entity, places)));
      expect([values, history.canUndo, history.canRedo]).toEqual([
        model.values,
        model.undos.length > 0,
        model.redos.length > 0,
      ]);
    }
  });
  fc.assert(property, { seed: 11, numRuns: 200 });
  expect(remoteWrites).toBeGreaterThan(500);
});
