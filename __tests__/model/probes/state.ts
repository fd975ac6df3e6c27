import assert from 'node:assert';
import type { Observable, Subscription } from 'rxjs';
import type { QueryChanges } from 'rx-world';
import { assertMembers, labels } from '../compare';
import type { Cell, NaiveEntity } from '../naive/entity';
import { typeOf, type TypeName } from '../naive/kinds';
import { fitting } from '../naive/links';
import { sameItems } from '../naive/model';
import type { NaiveQuery } from '../naive/query';
import { listen, type Context } from './probe';

/**
 * Listens to a state stream: a first value at once, and no other inside a batch or a frame,
 * but for the last value of a stream that `isEnding`.
 * `next` is told whether the value must be news. Once a subscriber has written, a probe may have
 * read data ahead of the value it was hearing, so it can no longer tell.
 */
export function listenToState<T>(
  context: Context,
  source$: Observable<T>,
  next: (value: T, mustBeNews: boolean) => void,
  isEnding?: () => boolean,
): Subscription {
  const { simulation, react } = context;
  const { depth } = simulation;
  let heard = 0;
  const reactions = simulation.reactions;
  const hear = (value: T) =>
    simulation.handle(() => {
      const isFirst = heard++ === 0;
      assert(isFirst || depth.batch === 0, 'state arrived inside a batch');
      assert(isFirst || depth.frame === 0 || isEnding?.(), 'state arrived inside a frame');
      next(value, !isFirst && reactions === simulation.reactions);
      simulation.count(isFirst ? 'first state' : 'later state');
      react();
    });
  const subscription = listen(context, source$, hear, isEnding);
  assert(heard > 0, 'a state stream gave no value on subscribe');
  return subscription;
}

/** Each value must be one that the query had, later than the one before and unlike it. */
function membership<T>(
  context: Context,
  query: NaiveQuery,
  source$: Observable<T>,
  show: (value: T) => string,
  expected: (members: readonly NaiveEntity[]) => string,
): void {
  let position = query.history.length - 1;
  let last: string | undefined;
  context.probe.checkState = () =>
    assert(last === expected(query.members), `ended on ${last}, not ${expected(query.members)}`);
  listenToState(context, source$, (value) => {
    const shown = show(value);
    assert(shown !== last, `${shown} came twice running`);
    position = query.history.findIndex(
      (members, index) => index >= position && expected(members) === shown,
    );
    assert(position >= 0, `an impossible value: ${shown}`);
    last = shown;
    context.simulation.finalChecks.push(() =>
      assert(show(value) === shown, 'a value changed later'),
    );
  });
}

export function entities(context: Context, query: NaiveQuery): void {
  const { model } = context.simulation;
  membership(
    context,
    query,
    query.real.entities$,
    (list) => labels(list.map((real) => model.find(real))),
    labels,
  );
}

export function size(context: Context, query: NaiveQuery): void {
  membership(context, query, query.real.size$, String, (members) => String(members.length));
}

/** What a view of these components would show. */
const picture = (cells: (Cell | undefined)[]): unknown[] =>
  cells.flatMap((cell) => [cell, cell?.n]);

/** The picture, and what else may give a state stream cause to emit. */
const causes = (cells: (Cell | undefined)[]): unknown[] => [
  ...picture(cells),
  ...cells.map((cell) => cell?.announced),
];

/** Keeps a copy of each member's data, refreshed only when a net change names the member. */
function mirror(context: Context, query: NaiveQuery) {
  const { model } = context.simulation;
  const copies = new Map<NaiveEntity, { picture: unknown[]; causes: unknown[] }>();
  const linkCauses = (entity: NaiveEntity) =>
    (query.link ? fitting(entity.links, query.link) : []).flatMap(({ target, cell }) => [
      target,
      ...causes([cell]),
    ]);
  const check = () => {
    assertMembers(copies.keys(), query, 'changes$');
    for (const [entity, copy] of copies) {
      assert(
        sameItems(copy.picture, picture(query.cells(entity))),
        `changes$ missed a change of ${entity.label}`,
      );
    }
  };
  const apply = ({ added, removed, changed }: QueryChanges, mustBeNews: boolean) => {
    const all = [...added, ...removed, ...changed];
    assert(new Set(all).size === all.length, 'changes$ named an entity twice');
    for (const real of all) {
      const entity = model.find(real);
      const old = copies.get(entity);
      const copy = {
        picture: picture(query.cells(entity)),
        causes: [...causes(query.mentioned(entity)), ...linkCauses(entity)],
      };
      assert(!old === added.includes(real), `changes$ has ${entity.label} in an impossible list`);
      if (old && mustBeNews && changed.includes(real)) {
        assert(
          !sameItems(old.causes, copy.causes),
          `changes$ named ${entity.label}, which is as it was`,
        );
      }
      if (removed.includes(real)) copies.delete(entity);
      else copies.set(entity, copy);
    }
  };
  return { check, apply };
}

export function changes(context: Context, query: NaiveQuery): void {
  const { check, apply } = mirror(context, query);
  context.probe.checkState = check;
  listenToState(context, query.real.changes$, (net, mustBeNews) => {
    const count = net.added.length + net.removed.length + net.changed.length;
    assert(!mustBeNews || count > 0, 'changes$ emitted an empty change');
    apply(net, mustBeNews);
  });
}

/**
 * Polls with several readers, each after its own number of commands. So they fold several commands,
 * and sometimes last read at the same moment and sometimes not.
 */
export function readers(context: Context, query: NaiveQuery): void {
  const polls = [2, 3, 3, 7].map((period) => {
    const real = query.real.reader();
    context.probe.subscription.add(() => real.dispose());
    return { period, real, ...mirror(context, query) };
  });
  let turn = 0;
  context.probe.checkEvents = () => {
    for (const { period, real, apply, check } of polls) {
      if (turn % period > 0) continue;
      apply(real.read(), true);
      check();
    }
    turn++;
  };
}

/** Keeps a copy of one component of a living entity, until the entity leaves. */
export function componentState(context: Context, entity: NaiveEntity, type: TypeName): void {
  const held = new Set([entity.get(type)]);
  let copy: { picture: unknown[]; causes: unknown[] } = { picture: [], causes: [] };
  let stepsSinceLeaving = -1;
  context.probe.onStep = (step) => {
    if (step.entity !== entity) return;
    held.add(entity.get(type));
    if (stepsSinceLeaving >= 0 || !entity.alive) stepsSinceLeaving++;
  };
  context.probe.checkState = () => {
    assert(stepsSinceLeaving < 0 || subscription.closed, 'component$ outlived its entity');
    if (stepsSinceLeaving > 0) return;
    assert(
      sameItems(copy.picture, picture([entity.get(type)])),
      `component$(${type}) of ${entity.label} is stale`,
    );
  };
  const subscription = listenToState(
    context,
    entity.real.component$(typeOf(type)),
    (value, mustBeNews) => {
      const cells = [...held].filter((cell) => cell?.value === value).slice(-1);
      assert(cells.length > 0, `component$(${type}) gave a value that ${entity.label} never had`);
      const isNews = !sameItems(copy.causes, causes(cells));
      assert(isNews || !mustBeNews || stepsSinceLeaving > 0, `component$(${type}) repeated itself`);
      copy = { picture: picture(cells), causes: causes(cells) };
    },
    () => stepsSinceLeaving >= 0,
  );
}
