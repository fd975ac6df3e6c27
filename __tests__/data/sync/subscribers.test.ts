import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { World, type ComponentType, type Entity } from 'rx-world';
import { createRegistry, type Registry } from 'rx-world/persist';
import { createReplica, optimistic } from 'rx-world/sync';
import { failAfter } from '../../helpers/fail-after';
import { Aim, binary, Body, ChildOf, components, Goblin, Health, json, overWire } from './fixtures';
import { Owes, Position, relations, Seen, Visible } from './fixtures';
import { everyone, pictureOf } from './picture';
import { player, step } from './writes';

const types = { ...components, ...relations, Goblin };
const seenAsList = {
  type: Seen,
  encode: (seen: Set<Entity>) => ({ size: seen.size, list: [...seen] }),
  decode: ({ list }: { list: Entity[] }) => new Set(list),
};
const sourceRegistry = createRegistry({ ...types, Seen: seenAsList });

/** Each of these needs a whole component, and the migrations edit their argument. */
const needsMass = (value: unknown) =>
  'mass' in (value as object) ? { value } : { issues: [{ message: 'no mass' }] };
const replicaRegistry: Registry = createRegistry({
  ...types,
  Seen: seenAsList,
  Body: {
    type: Body,
    schema: { '~standard': { version: 1, vendor: 'test', validate: needsMass } },
  },
  Health: {
    type: Health,
    version: 3,
    migrations: {
      2: (old: { hp: number }) => Object.assign(old, { hp: old.hp + 1 }),
      3: (old: { hp: number }) => ({ ...old, hp: old.hp - 1 }),
    },
  },
} as never);

const DENIABLE: ComponentType[] = [Position, Health, Aim, Seen, Body, ChildOf, Owes];
const term = fc.constantFrom<ComponentType | undefined>(undefined, Visible, Health, Position);
const wishes = fc.record({
  isBinary: fc.boolean(),
  shown: term,
  denials: fc.uniqueArray(fc.tuple(fc.constantFrom(...DENIABLE), term), {
    maxLength: 3,
    selector: ([type]) => type,
  }),
  precision: fc.constantFrom(undefined, 0.25, 2),
});
type Wishes = typeof wishes extends fc.Arbitrary<infer T> ? T : never;

function join(source: World, { isBinary, shown, denials, precision }: Wishes) {
  const world = new World();
  const replica = createReplica(world, replicaRegistry);
  const query = shown && source.query(shown);
  const exceptions = new Map(denials.map(([type, has]) => [type, has && source.query(has)]));
  const deny = [...exceptions].map(([type, except]) => (except ? { type, except } : type));
  const size = isBinary ? precision : undefined;
  const options = { query, deny, ...(size && { precision: { Position: size, Body: size } }) };
  const failures: unknown[] = [];
  const subscription = (isBinary ? binary : json).send$(source, sourceRegistry, options).subscribe({
    next(patch) {
      try {
        if (!replica.apply(overWire(patch))) failures.push('not applied');
      } catch (error) {
        failures.push(error);
      }
    },
    error: (error) => failures.push(error),
  });
  const isDenied = (type: ComponentType, entity: Entity) =>
    exceptions.has(type) && !exceptions.get(type)?.has(entity);
  const round = (value: number) => (size && value ? Math.round(value / size) * size + 0 : value);
  return {
    leave: () => subscription.unsubscribe(),
    check() {
      const idOf = (entity: Entity) => (!query || query.has(entity) ? entity.id : undefined);
      expect(failures).toEqual([]);
      expect(pictureOf(world, (entity) => replica.sourceIdOf(entity) ?? -1)).toEqual(
        pictureOf(source, idOf, { isDenied, round }),
      );
    },
  };
}

const turn = fc.record({
  around: fc.constantFrom('nothing', 'nothing', 'batch', 'failure', 'pending', 'direct write'),
  first: step,
  joiner: fc.option(wishes, { freq: 2 }),
  leaver: fc.option(fc.nat(5), { freq: 2 }),
  second: step,
  isConfirmed: fc.boolean(),
});

test('each replica equals what its subscriber may see, whoever else comes and goes', () => {
  const property = fc.property(
    fc.array(wishes, { minLength: 1, maxLength: 4 }),
    fc.array(turn, { minLength: 1, maxLength: 8, size: 'max' }),
    (founders, turns) => {
      const source = new World();
      const play = player(source);
      const subscribers = founders.map((one) => join(source, one));
      for (const { around, first, joiner, leaver, second, isConfirmed } of turns) {
        const comeAndGo = () => {
          if (leaver !== null) subscribers.splice(leaver, 1)[0]?.leave();
          if (joiner) subscribers.push(join(source, joiner));
        };
        const work = () => {
          play(around === 'nothing' ? first : { ...first, how: 'singly' });
          comeAndGo();
          play(around === 'nothing' ? second : { ...second, how: 'singly' });
        };
        if (around === 'nothing') work();
        else if (around === 'batch') source.batch(work);
        else if (around === 'failure') failAfter(source, work);
        else if (around === 'pending') {
          // `see` is a direct write, which a pending change cannot hold.
          const writes = first.writes.filter(([name]) => name !== 'see');
          const pending = optimistic(source, () => play({ ...first, writes, how: 'singly' }));
          comeAndGo();
          for (const entity of source.query(Health).entities)
            entity.set(Health, { hp: leaver ?? 9 });
          if (isConfirmed) pending.confirm();
          else pending.reject();
        } else {
          for (const entity of source.query(Position))
            entity.require(Position).y = 1 + (leaver ?? 7);
          work();
          for (const entity of everyone(source)) if (entity.has(Position)) entity.changed(Position);
        }
        for (const subscriber of subscribers) subscriber.check();
      }
    },
  );
  fc.assert(property, { seed: 16, numRuns: 120 });
});
