import { describe, expect, test } from '@jest/globals';
import {
  ancestors,
  Entity,
  insertSource,
  linkAdded$,
  not,
  packed,
  relation,
  targets$,
  World,
} from 'rx-world';
import { Health, refusal } from '../../helpers';
import { cast, ChildOf, Likes, Owes, watchLinks, word } from './fixtures';

type Misuse = (a: Entity, b: Entity, world: World) => unknown;

const misuses: [string, string, Misuse][] = [
  ['adding a relation with no target', 'INVALID_COMPONENT', (a) => a.add(Likes)],
  ['a target that is no entity', 'INVALID_ARGUMENT', () => Likes(7 as never)],
  ['data that is no object', 'INVALID_ARGUMENT', (a) => Owes(a, 7 as never)],
  [
    'data for a relation without any',
    'INVALID_ARGUMENT',
    (a) => (Likes as unknown as typeof Owes)(a, {}),
  ],
  ['a target in no world', 'OTHER_WORLD', (a, b) => a.add(Likes(b), Likes(new Entity()))],
  ['a target in another world', 'OTHER_WORLD', (a) => a.add(Likes(new World().spawn()))],
  [
    'spawning with a foreign target',
    'OTHER_WORLD',
    (_a, _b, world) => world.spawn(Likes(new Entity())),
  ],
  ['setting a missing link', 'MISSING_COMPONENT', (a, b) => a.set(Owes(b), { amount: 1 })],
  ['adding a relation term', 'INVALID_COMPONENT', (a, _b, world) => a.add(Likes(world.query()))],
  [
    'a relation term as a type',
    'INVALID_TYPE',
    (a, _b, world) => a.remove(Likes(world.query()) as never),
  ],
  [
    'a relation term with a query of another world',
    'OTHER_WORLD',
    (_a, _b, world) => world.query(not(Likes(new World().query()))),
  ],
  ['the targets of a component', 'INVALID_TYPE', (a) => a.targets(Health as never)],
  ['walking a pair', 'INVALID_TYPE', (a, b) => ancestors(a, Likes(b) as never)],
  [
    'watching the links of a component',
    'INVALID_TYPE',
    (_a, _b, world) => linkAdded$(world, Health as never),
  ],
  [
    'watching the targets of nothing',
    'INVALID_ARGUMENT',
    () => targets$(undefined as never, Likes),
  ],
  ['an unknown cascade', 'INVALID_ARGUMENT', () => relation('Bad', { cascade: true as never })],
  ['options that are no object', 'INVALID_ARGUMENT', () => relation('Bad', null as never)],
];

describe('misuse of relations', () => {
  test.each(misuses)('%s is refused with %s, and changes nothing', (_title, code, misuse) => {
    const world = new World();
    const [a, b] = cast(world, 'ab');
    const log = watchLinks(world, Likes);
    expect(refusal(() => misuse(a, b, world)).code).toBe(code);
    expect([log, world.size, a.has(Likes)]).toEqual([[], 2, false]);
  });

  test('the message for a cycle names the relation and both ends', () => {
    const [a, b] = cast(new World(), 'ab');
    b.add(ChildOf(a));
    expect(refusal(() => a.add(ChildOf(b))).message).toBe(
      `Cannot add ChildOf(entity ${b.id}) to entity ${a.id}: that would close a cycle. Remove one of its links first.`,
    );
  });

  test('inside eachChunk, links cannot come or go, but their data can be set', () => {
    const Body = packed('Body', { x: 'f64' });
    const world = new World();
    const [a, b, c] = cast(world, 'abc');
    a.add(Body, Owes(b));
    const log = watchLinks(world, Owes);
    const writes = [
      () => a.add(Owes(c)),
      () => a.remove(Owes(b)),
      () => insertSource(c, Owes(b), 0),
      () => b.destroy(),
    ];
    let codes: string[] = [];
    world.query(Body).eachChunk(() => {
      codes = writes.map((write) => refusal(write).code);
      a.set(Owes(b), { amount: 1 });
    });
    expect(codes).toEqual(writes.map(() => 'CHUNK_LOCKED'));
    expect([log, word(a.targets(Owes))]).toEqual([['~a>b'], 'b']);
  });
});
