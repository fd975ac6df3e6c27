import { expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { map, of } from 'rxjs';
import {
  aggregate$,
  component,
  createIndex,
  createView,
  sortOrder,
  World,
  type Count,
  type Derived,
  type Entity,
  type Summary,
  type View,
} from 'rx-world';
import { compileOnly, Health, Label, populate } from './fixtures';

test('the callbacks of a view are typed from its query, and its groups from groupBy', () => {
  const query = populate().world.query(Label, Health);
  const view = createView(query, {
    where: (_entity, _label, health) => health.hp > 0,
    sortBy: { key: (_entity, label) => label.text, compare: (a, b) => a.localeCompare(b) },
    groupBy: (_entity, _label, health) => health.poisoned,
  });
  expectTypeOf(view).toEqualTypeOf<View<boolean>>();
  expectTypeOf(view.groups).toEqualTypeOf<ReadonlyMap<boolean, readonly Entity[]>>();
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

test('rows, joins and aggregates are inferred without an annotation', () => {
  const Issue = component('Issue', { id: 0, status: '', assigneeId: 0, points: 0 });
  const User = component('User', { id: 0, name: '' });
  const world = new World();
  const usersById = createIndex(world, User, (user) => user.id, { unique: true });
  const issues = world.query(Issue);
  const board = createView(issues, {
    select: (read, _entity, issue) => ({
      id: issue.id,
      status: issue.status,
      assignee: read.optional(read.get(usersById, issue.assigneeId), User)?.name,
    }),
    where: (_entity, row) => row.status === 'open',
    sortBy: (_entity, row) => [row.assignee, row.id],
    window: { offset: 0, limit: 50 },
  });
  expectTypeOf(board.rows).toEqualTypeOf<
    readonly { id: number; status: string; assignee: string | undefined }[]
  >();
  const annotated: View<undefined, unknown> = board;
  expect(annotated.total).toBe(0);
  const byStatus$ = aggregate$(issues, {
    of: (_entity, issue) => issue.points,
    groupBy: (_entity, issue) => issue.status,
  });
  expectTypeOf(byStatus$).toEqualTypeOf<Derived<ReadonlyMap<string, Summary>>>();
  expectTypeOf(aggregate$(board, { of: (_e, row) => row.id })).toEqualTypeOf<Derived<Summary>>();
  expectTypeOf(aggregate$(board)).toEqualTypeOf<Derived<Count>>();
  // @ts-expect-error The row has no points.
  compileOnly(() => createView(board, { where: (_entity, row) => row.points === 0 }));
});

test('one variable holds views of different queries, and callbacks are still typed', () => {
  const { world } = populate();
  let view = createView(world.query(Label));
  view.each((_entity, label) => expectTypeOf(label).toEqualTypeOf<Label>());
  view.effect((_entity, label) => void expectTypeOf(label).toEqualTypeOf<Label>());
  view.each(() => {});
  const annotated: View<undefined> = createView(world.query(Health));
  view = createView(world.query(Health));
  expect(view.size).toBe(annotated.size);
  view = annotated;
  expect(view).toBe(annotated);
});
