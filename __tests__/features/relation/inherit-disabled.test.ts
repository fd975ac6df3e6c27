import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  Disabled,
  Entity,
  World,
  cloneEntity,
  component,
  optional,
  packed,
  relation,
} from 'rx-world';
import { createHistory, createRegistry, load, save, transaction } from 'rx-world/persist';
import { createReplica, optimistic, patches$, type PendingChange } from 'rx-world/sync';
import { record, spawn, watch } from '../../helpers';
import { cast, word } from './fixtures';

const In = relation('In', { exclusive: true, cascade: 'sources', inheritDisabled: true });
const Needs = relation('Needs', { inheritDisabled: true });
const Knows = relation('Knows');
const Key = component('Key', { n: 0 });
const Spot = packed('Spot', { x: 'f32' });
const registry = createRegistry({ In, Needs, Knows, Key, Spot });

function chain(letters: string) {
  const world = new World();
  const entities = cast(world, letters);
  entities.slice(1).forEach((entity, index) => entity.add(In(entities[index])));
  return { world, entities };
}

describe('inheritDisabled', () => {
  test('disables the whole tree before any subscriber runs, and keeps a tag of its own', () => {
    const { world, entities } = chain('abcd');
    const [a, , c] = entities;
    const log = watch(world.query());
    const seen = record(world.query().removed$, () => world.query().size);
    a.add(Disabled);
    c.add(Disabled);
    a.remove(Disabled);
    expect(log).toEqual(['-a', '-b', '-c', '-d', '+a', '+b']);
    expect(seen).toEqual([0, 0, 0, 0]);
  });

  test('never shows a source that enters, links or is enabled under a disabled target', () => {
    const { world, entities } = chain('ab');
    const [a, b] = entities;
    const c = spawn(world, 'c');
    a.add(Disabled);
    const log = watch(world.query(In));
    world.spawn(In(b));
    c.add(In(a));
    b.remove(Disabled);
    b.add(Disabled).remove(Disabled);
    expect([log, word(world.query().entities)]).toEqual([[], '']);
  });

  test('tells the streams of an entity that enters and leaves', () => {
    const world = new World();
    const child = new Entity().add(In(world.spawn(Disabled)));
    const states = record(child.component$(Disabled), (tag) => tag !== undefined);
    world.addEntity(child);
    expect(states).toEqual([false, true]);
    child.destroy();
    expect(child.has(Disabled)).toBe(false);
  });

  test('goes down a chain of 20,000', () => {
    const world = new World();
    const root = world.spawn(Disabled);
    for (let i = 0, last = root; i < 20_000; i++) last = world.spawn(In(last));
    expect(world.query().size).toBe(0);
    root.remove(Disabled);
    expect(world.query().size).toBe(20_001);
    root.add(Disabled);
    expect(world.query().size).toBe(0);
  });

  test('agrees with a search of the links through undo, rollback, pending changes, saves and sync', () => {
    const step = fc.tuple(fc.nat(13), fc.nat(7), fc.nat(7), fc.nat(7));
    const property = fc.property(fc.array(step, { minLength: 25, maxLength: 40 }), runSteps);
    fc.assert(property, { seed: 17, numRuns: 20 });
  });
});

const everyone = (world: World) => world.query(optional(Disabled)).entities;
const hasOwnTag = (entity: Entity) => entity.components.includes(Disabled);
const keysOf = (entities: Iterable<Entity>) =>
  Array.from(entities, (entity) => entity.require(Key).n).sort();

function shouldBeDisabled(entity: Entity): boolean {
  const reached = new Set([entity]);
  for (const each of reached)
    for (const target of [...each.targets(In), ...each.targets(Needs)]) reached.add(target);
  return [...reached].some(hasOwnTag);
}

/** Checks a world against the search, and returns which entities are disabled, and which by their own tag. */
function check(world: World) {
  const all = everyone(world);
  const disabled = keysOf(all.filter(shouldBeDisabled));
  const enabled = all.filter((entity) => !shouldBeDisabled(entity));
  expect(keysOf(all.filter((entity) => entity.has(Disabled)))).toEqual(disabled);
  expect(keysOf(world.query(Disabled).entities)).toEqual(disabled);
  for (const target of all) {
    const sources = enabled.filter((entity) => entity.has(Needs(target)));
    expect(keysOf(world.query(Needs(target)).entities)).toEqual(keysOf(sources));
  }
  const inChunks: number[] = [];
  world.query(Spot).eachChunk(({ start, end }, { x }) => inChunks.push(...x.subarray(start, end)));
  expect(inChunks.sort()).toEqual(keysOf(enabled));
  return { disabled, own: keysOf(all.filter(hasOwnTag)) };
}

function runSteps(steps: [number, number, number, number][]): void {
  const [world, remote] = [new World(), new World()];
  let count = 0;
  const make = (...links: object[]) => {
    count++;
    world.spawn(Key({ n: count }), Spot({ x: count }), ...links);
  };
  for (let i = 0; i < 6; i++) make();
  const history = createHistory(world);
  const replica = createReplica(remote, registry);
  patches$(world, registry).subscribe((patch) => replica.apply(patch));
  const heard = new Set(world.query().entities);
  world.query().added$.subscribe((entity) => heard.add(entity));
  world.query().removed$.subscribe((entity) => heard.delete(entity));
  const pending: PendingChange[] = [];

  const write = (which: number, from: number, to: number): void => {
    const all = everyone(world);
    if (all.length === 0) return make();
    const [a, b] = [all[from % all.length], all[to % all.length]];
    const writes = [
      () => a.add(Disabled),
      () => a.remove(Disabled),
      () => a.add(In(b)),
      () => a.add(Needs(b)),
      () => a.add(Needs(b), Knows(b), Disabled),
      () => a.remove(Disabled, In),
      () => a.remove(Needs),
      () => a.destroy(),
      () => make(In(a), Needs(b)),
      () => all.length < 10 && cloneEntity(a, { descendants: In }),
    ];
    writes[which % writes.length]();
  };

  for (const [which, a, b, c] of steps) {
    const writeTwice = () => {
      write(c, a, b);
      write(a + b, b, c);
    };
    const writeAndFail = () => {
      writeTwice();
      throw new Error('no');
    };
    if (which < 10) write(which, a, b);
    else if (which === 10) history[a < 6 ? 'undo' : 'redo']();
    else if (which === 11) pending.push(optimistic(world, writeTwice));
    else if (which === 12) pending.shift()?.[a < 4 ? 'confirm' : 'reject']();
    else {
      const before = check(world);
      expect(() => transaction(world, writeAndFail)).toThrow('no');
      expect(check(world)).toEqual(before);
    }
    const state = check(world);
    expect(keysOf(heard)).toEqual(keysOf(world.query().entities));
    const remoteState = check(remote);
    if (pending.length === 0) expect(remoteState).toEqual(state);
  }
  const loaded = new World();
  load(loaded, registry, save(world, registry));
  expect(check(loaded)).toEqual(check(remote));
}
