import { expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { map, of } from 'rxjs';
import { createView, sortOrder, type Entity, type View } from 'rx-world';
import { compileOnly, Health, Label, populate } from './fixtures';

test('the callbacks of a view are typed from its query, and its groups from groupBy', () => {
  const query = populate().world.query(Label, Health);
  const view = createView(query, {
    where: (_entity, _label, health) => health.hp > 0,
    sortBy: { key: (_entity, label) => label.text, compare: (a, b) => a.localeCompare(b) },
    groupBy: (_entity, _label, health) => health.poisoned,
  });
  expectTypeOf(view).toEqualTypeOf<View<boolean>>();
  expect(view.group(false)).toHaveLength(1);
  compileOnly(() => {
    createView(query, { where: of((_entity: Entity, label: Label) => label.text !== '') });
    // @ts-expect-error The first value is a Label.
    createView(query, { where: (_entity: Entity, health: { hp: number }) => health.hp });
    // @ts-expect-error An object is no key without a comparison.
    createView(query, { sortBy: (_entity, label) => label });
  });
});

test('the callbacks in a stream of orders are typed from the query, in every form', () => {
  const query = populate().world.query(Label, Health);
  const { compare } = new Intl.Collator('en');
  const descending$ = of(true);
  compileOnly(() => {
    createView(query, { sortBy: descending$.pipe(map(() => (_entity, label) => label.text)) });
    createView(query, {
      sortBy: descending$.pipe(
        map((descending) => ({ key: (_entity, label) => label.text, compare, descending })),
      ),
    });
    createView(query, {
      sortBy: descending$.pipe(
        map((descending) => [
          { key: (_entity, _label, health) => health.hp, descending },
          (_entity, label) => label.text,
        ]),
      ),
    });
    // @ts-expect-error A Label has no hp.
    createView(query, { sortBy: of({ key: (_entity, label) => label.hp === 0 }) });
  });
});

test('sortOrder types an inline compare from its key, in a stream and in a list', () => {
  const query = populate().world.query(Label, Health);
  const view = createView(query, {
    sortBy: of(true).pipe(
      map((descending) =>
        sortOrder({
          key: (_entity, label) => label.text,
          compare(a, b) {
            expectTypeOf(a).toEqualTypeOf<string>();
            return a.localeCompare(b);
          },
          descending,
        }),
      ),
    ),
  });
  expect(view.size).toBe(query.size);
  compileOnly(() => {
    createView(query, {
      sortBy: [
        sortOrder({ key: (_entity, _label, health) => health.hp, compare: (a, b) => a - b }),
      ],
    });
  });
});
