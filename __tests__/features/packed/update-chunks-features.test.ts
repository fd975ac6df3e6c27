import { describe, expect, it } from '@jest/globals';
import { createIndex, createView, derive$, World } from 'rx-world';
import { autosave, createHistory, createRegistry } from 'rx-world/persist';
import { createReplica, patches$ } from 'rx-world/sync';
import { names, netChange, record, spawn } from '../../helpers';
import { failAfter } from '../../helpers/fail-after';
import { Body, moveAll, moves, shown } from './fixtures';

function scene() {
  const world = new World();
  const a = spawn(world, 'a', Body({ x: 1 }));
  const b = spawn(world, 'b', Body({ x: 2 }));
  return { world, a, b, query: world.query(Body) };
}

describe('the writes of updateChunks', () => {
  it('reach derive$ as one value', () => {
    const { world, a, b } = scene();
    const sums = record(
      derive$(world, (read) => read.optional(a, Body)!.x + read.optional(b, Body)!.x),
    );
    moveAll(world, 1);
    moveAll(world, 0);
    expect(sums).toEqual([3, 5]);
  });

  it('filter and sort a view', () => {
    const { world, query } = scene();
    const view = createView(query, {
      where: (_entity, { x }) => x !== 0,
      sortBy: (_entity, { x }) => Math.abs(x),
    });
    const lists = record(view.entities$, names);
    moveAll(world, -1);
    moveAll(world, -2);
    expect(lists).toEqual([['a', 'b'], ['b'], ['b', 'a']]);
  });

  it('move entities in an index', () => {
    const { world } = scene();
    const lists = record(createIndex(world, Body, ({ x }) => x).get$(2), names);
    moveAll(world, 1);
    expect(lists).toEqual([['b'], ['a']]);
  });

  it('are put back in a row that a unique index refuses, and stay in the others', () => {
    const { world, a, b, query } = scene();
    const byX = createIndex(world, Body, ({ x }) => x, { unique: true });
    const log = moves(world);
    const write = () =>
      query.updateChunks(({ start, end }, { x, y }) => {
        x.fill(2, start, end);
        y.fill(7, start, end);
      });
    expect(write).toThrow(expect.objectContaining({ code: 'DUPLICATE_KEY' }));
    expect([log, { ...a.require(Body) }]).toEqual([['b 2,0>2,7'], { x: 1, y: 0 }]);
    expect([byX.get(1) === a, byX.get(2) === b]).toEqual([true, true]);
  });

  it('are taken back, unheard, by a transaction that fails', () => {
    const { world, query } = scene();
    failAfter(world, () => moveAll(world, 5));
    const log = moves(world);
    const changes = record(query.changes$, netChange);
    failAfter(world, () => moveAll(world, 5));
    expect([shown(query), log, changes]).toEqual(['a=1 b=2', [], ['+a +b']]);
  });

  it('outlive a transaction that fails later in the callback', () => {
    const { world, a, query } = scene();
    const log = moves(world);
    query.updateChunks(({ entities }, { x }) => {
      x[entities.indexOf(a)] = 5;
      failAfter(world, () => a.set(Body, { x: 6 }));
      failAfter(world, () => moveAll(world, 1));
    });
    expect([shown(query), log]).toEqual(['a=5 b=2', ['a 1,0>5,0']]);
  });

  it('are one step to undo and redo', () => {
    const { world, a, query } = scene();
    const history = createHistory(world);
    query.updateChunks(({ start, end }, { x }) => {
      x.fill(8, start, end);
      a.set(Body, { x: 9 });
    });
    history.undo();
    expect([shown(query), history.canUndo]).toEqual(['a=1 b=2', false]);
    history.redo();
    expect(shown(query)).toBe('a=9 b=8');
  });

  it('go to a replica in one patch', () => {
    const { world, a, b } = scene();
    const registry = createRegistry({ Body });
    const replica = createReplica(new World(), registry);
    const states = record(patches$(world, registry), (patch) => {
      replica.apply(patch);
      return [a, b].map(({ id }) => replica.entityOf(id)?.require(Body).x);
    });
    moveAll(world, 1);
    moveAll(world, 0);
    expect(states).toEqual([
      [1, 2],
      [2, 3],
    ]);
  });

  it('are saved by an autosave', async () => {
    const registry = createRegistry({ Body });
    const options = { key: 'bodies', storage: new Map<string, string>() };
    const world = new World();
    const saver = autosave(world, registry, options);
    await saver.ready;
    world.spawn(Body);
    await saver.flush();
    moveAll(world, 4);
    await saver.dispose();

    const reopened = new World();
    const restorer = autosave(reopened, registry, options);
    await restorer.ready;
    expect(reopened.query(Body).single().require(Body).x).toBe(4);
    await restorer.dispose();
  });
});
