import { describe, expect, test } from '@jest/globals';
import { component, moveSource, World } from 'rx-world';
import { createRegistry } from 'rx-world/persist';
import { record, refusal } from '../../helpers';
import { failAfter } from '../../helpers/fail-after';
import { contentsOf, formats, Goblin, Health, Local, Owes, Position, registry } from './fixtures';
import { Sword, Visible, Weapon, type Sent } from './fixtures';

const textOf = (patch: Sent) =>
  patch instanceof Uint8Array ? Buffer.from(patch).toString('latin1') : JSON.stringify(patch);

describe.each(formats)('with $name patches', ({ connectWith, send$ }) => {
  test('a denied type leaves no trace, and its writes cause no patch', () => {
    const Hand = component('Hand', { card: 'ace of spades' });
    const types = createRegistry({ Health, Hand: { type: Hand, version: 2 } });
    const world = new World();
    const player = world.spawn(Health, Hand);
    world.resources.add(Hand);
    const open = record(send$(world, types), textOf) as string[];
    const denied = record(send$(world, types, { deny: [Hand] }), textOf) as string[];
    player.set(Hand, { card: 'two of spades' }).remove(Hand).add(Hand);
    world.resources.remove(Hand);
    expect([open.length, denied.length]).toEqual([5, 1]);

    world.batch(() => player.set(Hand, { card: 'six of spades' }).set(Health, { hp: 1 }));
    expect(open.filter((text) => /Hand/.test(text))).toHaveLength(6);
    expect(denied.map((text) => /Hand|card|spades/.test(text))).toEqual([false, false]);
  });

  test('denying a class denies its subclasses', () => {
    const { source, patches } = connectWith(() => ({ deny: [Weapon] }));
    const { id } = source.spawn(Sword);
    expect(contentsOf(patches)).toEqual({ added: [{ $id: id }] });
  });

  test('a type with an exception comes and goes as its entity joins and leaves the query', () => {
    const { source, local, patches } = connectWith((world) => ({
      deny: [{ type: Health, except: world.query(Local) }],
    }));
    const hero = source.spawn(Health);
    hero.set(Health, { hp: 7 });
    expect([patches.length, local(hero).has(Health)]).toEqual([2, false]);
    hero.add(Local);
    expect(local(hero).require(Health).hp).toBe(7);
    hero.remove(Local);
    expect(contentsOf(patches)).toEqual({ changed: [{ $id: hero.id, Health: null }] });
  });

  test("a subclass's field that holds a denied component is undefined", () => {
    const { source, local, wire, sent } = connectWith((world) => ({
      deny: [{ type: Position, except: world.query(Visible) }],
    }));
    const goblin = new Goblin('Snag');
    source.addEntity(goblin);
    expect(wire.errors).toEqual([]);
    const copy = local(goblin) as Goblin;
    expect([copy.nickname, copy.position]).toEqual(['Snag', undefined]);
    expect(sent.map(textOf).join()).not.toContain('Position');

    goblin.add(Visible);
    expect(copy.position).toBe(copy.require(Position));
    goblin.remove(Visible);
    expect([copy.position, wire.errors]).toEqual([undefined, []]);
  });

  test('the order of links passes over the sources on which the relation is denied', () => {
    const { source, local, wire, patches } = connectWith((world) => ({
      deny: [{ type: Owes, except: world.query(Visible) }],
    }));
    const bank = source.spawn();
    const secret = source.spawn(Owes(bank));
    const [first, second] = [1, 2].map(() => source.spawn(Visible, Owes(bank)));
    moveSource(second, Owes(bank), 0);
    expect(contentsOf(patches)).toEqual({
      order: [{ relation: 'Owes', target: bank.id, sources: [second.id], before: first.id }],
    });

    secret.add(Visible);
    expect(local(bank).sources(Owes)).toEqual([second, secret, first].map(local));
    expect(wire.errors).toEqual([]);
  });

  test('an exception reveals nothing that another subscriber was sent in a failed transaction', () => {
    const { source, local } = connectWith((world) => ({
      deny: [{ type: Health, except: world.query(Local) }],
    }));
    const hero = source.spawn(Health);
    failAfter(source, () => {
      hero.set(Health, { hp: 1 });
      send$(source, registry).subscribe().unsubscribe();
    });
    hero.add(Local);
    expect(local(hero).require(Health).hp).toBe(100);
  });

  test('a slip in deny is refused rather than sending the type', () => {
    const world = new World();
    const except = world.query(Visible);
    const items = ['Health', Local, Goblin, undefined, { type: Health }, { except }];
    const elsewhere = { type: Health, except: new World().query() };
    for (const deny of [Health, null, [elsewhere], ...items.map((item) => [item])])
      expect(refusal(() => send$(world, registry, { deny } as never)).code).toBe(
        'INVALID_ARGUMENT',
      );
  });
});
