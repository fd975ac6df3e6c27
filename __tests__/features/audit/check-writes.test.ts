import { afterEach, expect, jest, test } from '@jest/globals';
import { merge } from 'rxjs';
import {
  checkWrites,
  component,
  createIndex,
  derive$,
  linkAdded$,
  linkChanged$,
  moveSource,
  packed,
  relation,
  sources$,
  targets$,
  World,
  type RxWorldError,
} from 'rx-world';
import { unhandledErrors } from '../../helpers';

const Tile = component('Tile', { cell: 0, marks: [] as string[] });
const Body = packed('Body', { x: 'f64' });
const Owes = relation('Owes', { data: { sum: 0 } });

afterEach(() => void jest.useRealTimers());

function scene() {
  jest.useFakeTimers();
  const world = new World();
  const errors: RxWorldError[] = [];
  checkWrites(world, { onError: (error) => errors.push(error) });
  const findings = () => (jest.advanceTimersByTime(250), errors.map(({ message }) => message));
  return { world, findings };
}

test('a direct write to an indexed component is reported once, with its remedy', () => {
  const { world, findings } = scene();
  createIndex(world, Tile, (tile) => tile.cell);
  const entity = world.spawn(Tile);
  entity.require(Tile).cell++;
  expect(findings()).toEqual([
    expect.stringMatching(`Tile on entity ${entity.id}: its field cell .*entity.changed\\(Tile\\)`),
  ]);
  entity.require(Tile).cell++;
  expect(findings()).toHaveLength(1);
});

test('nested and packed writes made in a frame are found', () => {
  const { world, findings } = scene();
  const query = world.query(Tile, Body);
  query.changed$.subscribe();
  world.spawn(Tile, Body);
  world.addSystem(() => query.each((_, tile, body) => void (body.x = tile.marks.push('x'))));
  world.update();
  expect(
    findings()
      .map((text) => /field (\w+)/.exec(text)![1])
      .sort(),
  ).toEqual(['marks', 'x']);
});

test('announced writes, and components watched for membership, are not reported', () => {
  const { world, findings } = scene();
  createIndex(world, Tile, (tile) => tile.cell);
  world.query(Body).entities$.subscribe();
  const entity = world.spawn(Tile, Body);
  entity.require(Tile).cell++;
  entity.changed(Tile);
  world.query(Tile).update((_, tile) => void tile.cell++);
  expect(findings()).toEqual([]);
  entity.require(Body).x++;
  expect(findings()).toEqual([]);
});

test('a watcher that comes later is followed from the next check', () => {
  const { world, findings } = scene();
  const entity = world.spawn(Tile);
  entity.require(Tile).cell++;
  world.componentChanged$(Tile).subscribe();
  expect(findings()).toEqual([]);
  entity.set(Tile, { cell: 5 });
  expect(findings()).toEqual([]);
  entity.require(Tile).cell++;
  expect(findings()).toHaveLength(1);
});

test('the check ends with its world', () => {
  scene().world.dispose();
  expect(jest.getTimerCount()).toBe(0);
});

test('unsubscribing checks once more, except for what is ignored', async () => {
  const world = new World();
  const entity = world.spawn(Tile, Body);
  world.query(Tile, Body).changed$.subscribe();
  const errors = await unhandledErrors(() => {
    const subscription = checkWrites(world, { ignore: [Body] });
    entity.require(Tile).cell = entity.require(Body).x = 1;
    subscription.unsubscribe();
  });
  expect(errors).toEqual([expect.objectContaining({ code: 'UNANNOUNCED_WRITE' })]);
});

test('component$ makes a component watched on that entity alone, and an effect not at all', () => {
  const { world, findings } = scene();
  const [watched, other] = [world.spawn(Tile), world.spawn(Tile, Body)];
  watched.component$(Tile).subscribe();
  world.query(Body).effect(() => {});
  expect(findings()).toEqual([]);
  other.require(Tile).cell++;
  other.require(Body).x++;
  expect(findings()).toEqual([]);
  watched.require(Tile).cell++;
  expect(findings()).toEqual([expect.stringContaining(`Tile on entity ${watched.id}`)]);
});

test('a write announced while the watcher was away is not reported when it is back', () => {
  const { world, findings } = scene();
  const entity = world.spawn(Tile);
  const watching = entity.component$(Tile).subscribe();
  expect(findings()).toEqual([]);
  // An Angular signal does this between a write and its next read.
  watching.unsubscribe();
  entity.set(Tile, { cell: 1 });
  entity.component$(Tile).subscribe();
  expect(findings()).toEqual([]);
});

test('a component that derive$ reads is watched, and one that it only asks about is not', () => {
  const { world, findings } = scene();
  const entity = world.spawn(Tile, Body);
  derive$(world, (read) => read.has(entity, Body) && read(entity, Tile).cell).subscribe();
  expect(findings()).toEqual([]);
  entity.require(Body).x++;
  entity.require(Tile).cell++;
  expect(findings()).toEqual([expect.stringContaining(`Tile on entity ${entity.id}`)]);
});

test("a direct write to any link's data is reported with its target, even if the link then moves", () => {
  const { world, findings } = scene();
  linkChanged$(world, Owes).subscribe();
  const [bank, friend] = [world.spawn(), world.spawn()];
  world.spawn(Owes(friend));
  const debtor = world.spawn(Owes(bank), Owes(friend));
  debtor.set(Owes(bank), { sum: 1 }).require(Owes(friend)).sum++;
  debtor.changed(Owes(friend));
  world.query(Owes(friend)).update((_, debt) => void debt.sum++);
  expect(findings()).toEqual([]);
  debtor.require(Owes(friend)).sum++;
  moveSource(debtor, Owes(friend), 0);
  const link = `Owes(entity ${friend.id})`;
  expect(findings()).toEqual([expect.stringContaining(`${link} on entity ${debtor.id}`)]);
  expect(findings()[0]).toContain(`entity.changed(${link})`);
});

test('component$ makes one link watched, and streams of its ends none', () => {
  const { world, findings } = scene();
  const [bank, friend] = [world.spawn(), world.spawn()];
  const debtor = world.spawn(Owes(bank), Owes(friend));
  debtor.component$(Owes(friend)).subscribe();
  merge(targets$(debtor, Owes), sources$(bank, Owes), linkAdded$(world, Owes)).subscribe();
  expect(findings()).toEqual([]);
  debtor.require(Owes(bank)).sum++;
  expect(findings()).toEqual([]);
  debtor.require(Owes(friend)).sum++;
  expect(findings()).toHaveLength(1);
});
