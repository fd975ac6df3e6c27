import { describe, expect, test } from '@jest/globals';
import { World } from 'rx-world';
import { createRegistry } from 'rx-world/persist';
import { createReplica } from 'rx-world/sync';
import { formats, Goblin, Health, Position, registry } from './fixtures';

type Loose = Goblin & { title?: string; mood?: string; selected?: boolean };

describe.each(formats)('with $name patches', ({ connect, send$ }) => {
  test('an entity of a retired class is followed as a plain entity, without its fields', () => {
    const source = new World();
    const goblin = new Goblin('Grik').add(Health);
    source.addEntity(goblin);
    const replica = createReplica(
      new World(),
      createRegistry({ Health, Position }, { retired: ['Goblin'] }),
    );
    const patches: unknown[] = [];
    send$(source, registry).subscribe((patch) => patches.push(patch));
    goblin.nickname = 'Grok';
    goblin.set(Health, { hp: 1 });

    expect(patches.map((patch) => replica.apply(patch))).toEqual([true, true]);
    const local = replica.entityOf(goblin.id)!;
    expect([local.require(Health).hp, 'nickname' in local]).toEqual([1, false]);

    send$(source, registry).subscribe((patch) => replica.apply(patch));
    expect(replica.entityOf(goblin.id)).toBe(local);
  });

  test('a field that the source deletes from an entity is deleted in the replica, and a local one stays', () => {
    const { source, local, wire, resubscribe } = connect();
    const goblin: Loose = new Goblin('Grik').add(Health);
    goblin.title = 'chief';
    source.addEntity(goblin);
    const copy = local(goblin) as Loose;
    copy.selected = true;
    expect(copy.title).toBe('chief');

    delete goblin.title;
    goblin.mood = 'sour';
    goblin.set(Health, { hp: 1 });
    expect(['title' in copy, copy.mood]).toEqual([false, 'sour']);

    delete goblin.mood;
    resubscribe();
    expect(['mood' in copy, copy.nickname, copy.selected]).toEqual([false, 'Grik', true]);
    expect(wire.errors).toEqual([]);
  });
});
