import { describe, expect, test } from '@jest/globals';
import { descendants, Entity, insertSource, moveSource, sources$, World } from 'rx-world';
import { record, refusal } from '../../helpers';
import { cast, ChildOf, Owes, watchLinks, word } from './fixtures';

function family() {
  const world = new World();
  const [p, a, b, c, x] = cast(world, 'pabcx');
  for (const child of [a, b, c]) child.add(ChildOf(p));
  const lists = record(sources$(p, ChildOf), word);
  return { world, p, a, b, c, x, lists, log: watchLinks(world, ChildOf) };
}

describe('the order of sources', () => {
  test.each([
    [0, 'xabc'],
    [2, 'abxc'],
    [3, 'abcx'],
  ])('inserting at %i gives %s in one step', (index, order) => {
    const { p, x, lists, log } = family();
    insertSource(x, ChildOf(p), index);
    expect([lists, log]).toEqual([['abc', order], ['+x>p']]);
  });

  test('a move is a change of that link, and a move to the same place is nothing', () => {
    const { p, a, c, lists, log } = family();
    const before = p.sources(ChildOf);
    moveSource(a, ChildOf(p), 2);
    moveSource(a, ChildOf(p), 2);
    insertSource(c, ChildOf(p), 0);
    expect([lists, log]).toEqual([
      ['abc', 'bca', 'cba'],
      ['~a>p', '~c>p'],
    ]);
    expect([word(before), word(descendants(p, ChildOf))]).toEqual(['abc', 'cba']);
  });

  test('inserting under another exclusive target takes the source from the old one', () => {
    const { b, c, lists, log } = family();
    insertSource(b, ChildOf(c), 0);
    expect([lists, log]).toEqual([
      ['abc', 'ac'],
      ['-b>p', '+b>c'],
    ]);
  });

  test('inserting a present link keeps its data, unless new data is given', () => {
    const [p, a, b] = cast(new World(), 'pab');
    a.add(Owes(p));
    b.add(Owes(p, { amount: 1 }));
    insertSource(b, Owes(p), 0);
    expect([word(p.sources(Owes)), b.get(Owes)]).toEqual(['ba', { amount: 1 }]);
    insertSource(b, Owes(p, { amount: 2 }), 1);
    expect([word(p.sources(Owes)), b.get(Owes)]).toEqual(['ab', { amount: 2 }]);
  });

  test('a bad index, a missing link or a cycle changes nothing', () => {
    const { p, a, x, lists, log } = family();
    const codes = [
      ...[-1, 3, 0.5, NaN].map((index) => () => moveSource(a, ChildOf(p), index)),
      () => insertSource(x, ChildOf(p), 4),
      () => moveSource(x, ChildOf(p), 0),
      () => moveSource(a, ChildOf, 0),
      () => insertSource(p, ChildOf(a), 0),
      () => insertSource(new Entity(), ChildOf(p), 0),
    ].map((action) => refusal(action).code);
    expect(codes).toEqual([
      ...Array<string>(5).fill('INVALID_ARGUMENT'),
      'MISSING_COMPONENT',
      'INVALID_TYPE',
      'RELATION_CYCLE',
      'NO_WORLD',
    ]);
    expect([lists, log]).toEqual([['abc'], []]);
  });
});
