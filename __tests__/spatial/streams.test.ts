import { describe, expect, it } from '@jest/globals';
import { Disabled, World, relation, tag } from 'rx-world';
import { createHistory, createRegistry, transaction } from 'rx-world/persist';
import { createSpatialIndex } from 'rx-world/spatial';
import { applyRemote, binaryPatches$, createReplica, optimistic } from 'rx-world/sync';
import { DONE, nameOf, throwing, unhandledErrors } from '../helpers';
import { failAfter } from '../helpers/fail-after';
import { survivors } from '../helpers/gc';
import { Body, ORIGIN, createScene, indexBodies, logOf } from './scene';

describe('contacts$', () => {
  it('starts with the present pairs, and gives ends before starts', () => {
    const { space, put } = createScene();
    const [, b] = [put('a', 0), put('b', 2), put('c', 10)];
    const log = logOf(space.contacts$());
    b.set(Body, { x: 1 });
    b.set(Body, { x: 9 });
    expect(log).toEqual(['start a b', 'end a b', 'start b c']);
  });

  it('ends the contacts of an entity that leaves the query', () => {
    const { space, put } = createScene();
    const [a, b] = [put('a', 0), put('b', 1), put('c', 2)];
    const log = logOf(space.contacts$());
    a.destroy();
    b.add(Disabled);
    expect(log.slice(3)).toEqual(['end a b', 'end a c', 'end b c']);
  });

  it('pairs two sets, and not the members of one', () => {
    const [Bullet, Rock] = [tag('Bullet'), tag('Rock')];
    const { world, put } = createScene();
    const log = logOf(indexBodies(world, Bullet).contacts$(indexBodies(world, Rock)));
    const rock = put('rock', 0, Rock);
    put('boulder', -2, Rock);
    put('bullet', 1, Bullet);
    put('both', 50, Bullet, Rock);
    rock.destroy();
    expect(log).toEqual(['start bullet rock', 'end bullet rock']);
  });

  it('sees the direct writes of each fixed step, before the next phase', () => {
    const { world, space, put } = createScene(new World({ fixedStep: 1 }));
    const body = put('bullet', -10).require(Body);
    put('rock', 0);
    const log = logOf(space.contacts$());
    world.addSystem(() => void (body.x += 5), { phase: 'fixed' });
    world.addSystem(() => void log.push('update'));
    world.update(4);
    expect(log).toEqual(['start bullet rock', 'end bullet rock', 'update']);
  });

  it('reports within a system when refresh is called', () => {
    const { world, space, put } = createScene();
    const body = put('a', 10).require(Body);
    put('b', 0);
    const log = logOf(space.contacts$());
    world.addSystem(() => {
      body.x = 0;
      space.refresh();
      log.push('refreshed');
    });
    world.update(0);
    expect(log).toEqual(['start a b', 'refreshed']);
  });

  it('reports the net difference of a batch, also to a subscriber that joins inside it', () => {
    const { world, space, put } = createScene();
    put('a', 0);
    const early = logOf(space.contacts$());
    const late = world.batch(() => {
      const b = put('b', 0);
      const log = logOf(space.contacts$());
      b.destroy();
      return log;
    });
    expect([early, late]).toEqual([[], ['start a b', 'end a b']]);
  });

  it('gives every subscriber the same events when one of them writes or throws', async () => {
    const { space, put } = createScene();
    const errors = await unhandledErrors(() => {
      space.contacts$().subscribe(({ type, b }) => type === 'start' && b.destroy());
      space.contacts$().subscribe(throwing('oops'));
      const log = logOf(space.contacts$());
      put('a', 0);
      put('b', 0);
      expect(log).toEqual(['start a b', 'end a b']);
    });
    expect(errors).toEqual(['oops', 'oops']);
  });

  it('stops an endless reaction', () => {
    const { space, put } = createScene(new World({ maxReactions: 50 }));
    put('a', 0);
    space.contacts$().subscribe(({ type, b }) => b.set(Body, { x: type === 'start' ? 9 : 0 }));
    expect(() => put('b', 0)).toThrow(/keep writing Body/);
  });

  it('hears nothing of a failed transaction, even one that refreshes or subscribes', () => {
    const { world, space, put } = createScene();
    const [a, , c] = [put('a', 0), put('b', 1), put('c', 10)];
    const log = logOf(space.contacts$());
    let late: string[] = [];
    failAfter(world, () => {
      a.destroy();
      c.set(Body, { x: 1 });
      space.refresh();
      late = logOf(space.contacts$());
    });
    expect([log, late]).toEqual([['start a b'], ['start a b']]);
  });

  it('follows a transaction and its undo', () => {
    const { world, space, put } = createScene();
    const [a] = [put('a', 0), put('b', 1)];
    const history = createHistory(world);
    const log = logOf(space.contacts$());
    transaction(world, () => a.destroy());
    history.undo();
    expect(log).toEqual(['start a b', 'end a b', 'start b a']);
  });

  it('follows a pending change, and hears nothing of a rebase', () => {
    const { world, space, put } = createScene();
    const [, b] = [put('a', 0), put('b', 10)];
    const log = logOf(space.contacts$());
    const pending = optimistic(world, () => b.set(Body, { x: 1 }));
    applyRemote(world, () => {
      b.set(Body, { x: 20 });
      space.refresh();
    });
    expect(log).toEqual(['start a b']);
    pending.reject();
    expect(log).toEqual(['start a b', 'end a b']);
  });

  it('ends its contacts and completes with the world', () => {
    const { world, space, put } = createScene();
    put('a', 0);
    put('b', 0);
    const log = logOf(space.contacts$());
    world.dispose();
    expect(log).toEqual(['start a b', 'end a b', DONE]);
    expect(logOf(space.contacts$())).toEqual([DONE]);
  });

  it('completes when either index is disposed, even in a transaction that fails', () => {
    const { world, space } = createScene();
    const other = indexBodies(world);
    const log = logOf(space.contacts$(other));
    failAfter(world, () => other.dispose());
    expect([log, logOf(other.contacts$())]).toEqual([[DONE], [DONE]]);
  });

  it('reports the error of a callback, and goes on', async () => {
    const { world, put } = createScene();
    const space = createSpatialIndex(world.query(Body), {
      position: (_entity, body) => (body.x < 0 ? throwing('negative')() : body),
    });
    const [, b] = [put('a', 0), put('b', 5)];
    const log = logOf(space.contacts$());
    expect(await unhandledErrors(() => b.set(Body, { x: -1 }))).toEqual(['negative']);
    b.set(Body, { x: 0 });
    expect(log).toEqual(['start a b']);
  });

  it('holds nothing after unsubscribing and disposing', async () => {
    const { world, space, put } = createScene();
    const refs = [0, 1].map((x) => new WeakRef(put('a', x)));
    space.contacts$().subscribe().unsubscribe();
    space.dispose();
    world.removeAllEntities();
    expect(await survivors(refs)).toBe(0);
  });
});

describe('near$', () => {
  it('tells who comes and goes, whichever of the two moves', () => {
    const { space, put } = createScene();
    const [guard, , thief] = [put('guard', 0), put('dog', 3), put('thief', 20)];
    const log = logOf(space.near$(guard, 5));
    thief.set(Body, { x: 7 });
    guard.set(Body, { x: 12 });
    guard.destroy();
    expect(log).toEqual(['enter dog', 'enter thief', 'leave dog', 'leave thief']);
  });

  it('follows a point that moves', () => {
    const { world, space, put } = createScene();
    put('a', 0);
    put('b', 10);
    const camera = { ...ORIGIN };
    const log = logOf(space.near$(camera, 1));
    camera.x = 10;
    world.update(0);
    expect(log).toEqual(['enter a', 'leave a', 'enter b']);
  });

  it('drives what a sync subscriber sees', () => {
    const SeenBy = relation('SeenBy');
    const registry = createRegistry({ Body });
    const { world, space, put } = createScene();
    const [player, ...others] = [put('player', 0), put('tree', 5), put('tower', 100)];
    player.add(SeenBy(player));
    space.near$(player, 10).subscribe(({ type, entity }) => {
      if (type === 'enter') entity.add(SeenBy(player));
      else entity.remove(SeenBy(player));
    });
    const replica = createReplica(new World(), registry);
    binaryPatches$(world, registry, { query: world.query(SeenBy(player)) }).subscribe((bytes) =>
      replica.apply(bytes),
    );
    const seen = () => [player, ...others].filter(({ id }) => replica.entityOf(id)).map(nameOf);

    expect(seen()).toEqual(['player', 'tree']);
    world.addSystem(() => void player.set(Body, { x: 95 }));
    world.update(0);
    expect(seen()).toEqual(['player', 'tower']);
    player.destroy();
    expect(seen()).toEqual([]);
  });
});
