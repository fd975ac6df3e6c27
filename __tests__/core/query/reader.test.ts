import { describe, expect, test } from '@jest/globals';
import { component, not, World, type Entity, type QueryReader } from 'rx-world';
import { refusal } from '../../helpers';

const A = component('A', { n: 0 });
const B = component('B', { n: 0 });
const C = component('C', { n: 0 });

/** Reads, and marks each id: `+` added, `-` removed, `~` changed. */
function read(reader: QueryReader): string[] {
  const { added, removed, changed } = reader.read();
  const mark = (sign: string, list: readonly Entity[]) => list.map(({ id }) => sign + id);
  return [...mark('+', added), ...mark('-', removed), ...mark('~', changed)];
}

function setUp() {
  const world = new World();
  const entity = world.spawn(A, C);
  const query = world.query(A, not(B));
  const reader = query.reader();
  return { world, entity, query, reader, first: read(reader) };
}

describe('a reader', () => {
  test('starts with the members as added, and then has nothing', () => {
    const { entity, reader, first } = setUp();
    expect([first, read(reader)]).toEqual([[`+${entity.id}`], []]);
  });

  test('has nothing when an excluded component comes and goes, or another is written', () => {
    const { entity, reader } = setUp();
    entity.add(B).remove(B);
    expect(read(reader)).toEqual([]);
    entity.set(C, { n: 1 });
    expect(read(reader)).toEqual([]);
  });

  test('sees a change that was made while the entity was out', () => {
    const { entity, reader } = setUp();
    entity.add(B).set(A, { n: 1 }).remove(B);
    expect(read(reader)).toEqual([`~${entity.id}`]);
  });

  test('sees a change once, as does a second reader', () => {
    const { entity, query, reader } = setUp();
    const second = query.reader();
    second.read();
    entity.set(A, { n: 1 });
    const once = [`~${entity.id}`];
    expect([reader, reader, second, second].map(read)).toEqual([once, [], once, []]);
  });

  test('that is read every fifth frame misses no removal', () => {
    const { world, query, reader } = setUp();
    for (let i = 0; i < 9; i++) world.spawn(A);
    const expected = query.entities.map(({ id }) => `-${id}`);
    reader.read();
    const seen: string[] = [];
    world.addSystem(() => query.first?.destroy());
    world.addSystem(() => world.time.frame % 5 === 0 && seen.push(...read(reader)));
    for (let frame = 0; frame < 10; frame++) world.update();
    expect(seen).toEqual(expected);
  });

  test('counts only the types that it is given, named by the query or not', () => {
    const { entity, query } = setUp();
    const reader = query.reader({ changed: [C] });
    reader.read();
    entity.set(A, { n: 1 });
    expect(read(reader)).toEqual([]);
    entity.set(C, { n: 1 });
    expect(read(reader)).toEqual([`~${entity.id}`]);
  });

  test('refuses bad options, and reading after disposal', () => {
    const { query, reader } = setUp();
    expect(refusal(() => query.reader({ changed: A as never })).code).toBe('INVALID_ARGUMENT');
    reader.dispose();
    expect(refusal(() => reader.read()).code).toBe('DISPOSED');
  });
});
