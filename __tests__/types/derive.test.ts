import { expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { firstValueFrom, of } from 'rxjs';
import { createView, derive$, type Derived, type Entity } from 'rx-world';
import { compileOnly, Health, Label, populate } from './fixtures';

test('read gives each subject its own type', async () => {
  const { world, hero } = populate();
  const view = createView(world.query(Label), { groupBy: (_entity, label) => label.text });
  const hp$ = derive$(world, (read) => read(hero, Health).hp);
  const text$ = derive$(world, (read) => {
    expectTypeOf(read.optional(hero, Label)).toEqualTypeOf<Label | undefined>();
    expectTypeOf(read(world.query(Label))).toEqualTypeOf<readonly Entity[]>();
    expectTypeOf(read(view)).toEqualTypeOf<readonly Entity[]>();
    expectTypeOf(read.groups(view)).toEqualTypeOf<ReadonlyMap<string, readonly Entity[]>>();
    // @ts-expect-error Only derived values can be read, not any stream.
    compileOnly(() => read(of(1)));
    return read(hp$).toFixed(1);
  });
  expectTypeOf(text$).toEqualTypeOf<Derived<string>>();
  expect(await firstValueFrom(text$)).toBe('100.0');
});
