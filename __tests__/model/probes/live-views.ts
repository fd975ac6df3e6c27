import assert from 'node:assert';
import { aggregate$, createView, type Entity, type Summary } from 'rx-world';
import { assertOrder } from '../compare';
import type { NaiveEntity } from '../naive/entity';
import type { Value } from '../naive/kinds';
import { relations, sourcesOf } from '../naive/links';
import type { NaiveQuery } from '../naive/query';
import { listen, type Context } from './probe';
import { listenToState } from './state';

/** Joins each member to its children, and keeps a window, an effect and an aggregate of the rows. */
export function liveViews(context: Context, query: NaiveQuery): void {
  const { model } = context.simulation;
  const joined = createView(query.real, {
    select: (read, entity, ...values: unknown[]) => ({
      n: (values[0] as Value | undefined)?.n ?? 0,
      children: read.sources(entity, relations.ChildOf).length,
    }),
    where: (_entity, { n }) => n !== 2,
    sortBy: (_entity, { children }) => children,
  });
  const page = createView(joined, { sortBy: (_entity, { n }) => n, window: { limit: 2 } });
  const rowOf = (entity: NaiveEntity) => ({
    n: query.cells(entity)[0]?.n ?? 0,
    children: sourcesOf(model.living, { name: 'ChildOf', target: entity }).length,
  });

  let summary: Summary | undefined;
  let shown: readonly Entity[] = [];
  const running = new Set<Entity>();
  context.probe.subscription.add(
    page.effect((entity) => {
      running.add(entity);
      return () => running.delete(entity);
    }),
  );
  listen(context, aggregate$(joined, { of: (_entity, { n }) => n }), (next) => (summary = next));
  listenToState(context, page.entities$, (next) => (shown = next));

  context.probe.checkState = () => {
    const all = query.members
      .filter((entity) => rowOf(entity).n !== 2)
      .sort((a, b) => rowOf(a).children - rowOf(b).children);
    assertOrder(model, joined.entities, all, 'a joined view');
    assert.deepStrictEqual(joined.rows, all.map(rowOf));
    const first = all.sort((a, b) => rowOf(a).n - rowOf(b).n).slice(0, 2);
    assertOrder(model, shown, first, "a window's entities$");
    assert(
      running.size === first.length && first.every(({ real }) => running.has(real)),
      "a window's effects",
    );
    const sum = all.reduce((total, entity) => total + rowOf(entity).n, 0);
    assert.deepStrictEqual([summary?.count, summary?.sum], [all.length, sum]);
  };
}
