import assert from 'node:assert';
import { derive$, type Entity } from 'rx-world';
import type { NaiveEntity } from '../naive/entity';
import { hasData, typeOf, type TypeName } from '../naive/kinds';
import { relations, sourcesOf, targetsOf, type RelationName } from '../naive/links';
import type { NaiveQuery } from '../naive/query';
import type { Context } from './probe';
import { listenToState } from './state';

/** Listens to a derived text, which never repeats itself and ends on what the model expects. */
function derivedText(
  context: Context,
  compute: Parameters<typeof derive$<string>>[1],
  expected: () => string,
): void {
  let last: string | undefined;
  context.probe.checkState = () =>
    assert(last === expected(), `derive$ ended on ${last}, not ${expected()}`);
  listenToState(context, derive$(context.simulation.world, compute), (text) => {
    assert(text !== last, `derive$ gave ${text} twice running`);
    last = text;
  });
}

/** Derives a query's members, each with its numbers. */
export function derivedMembers(context: Context, query: NaiveQuery): void {
  const row = (entity: Entity, number: (type: TypeName) => number | undefined) =>
    `${entity.id}(${query.valueTypes.filter(hasData).map(number).join()})`;
  derivedText(
    context,
    (read) =>
      read(query.real)
        .map((real) => row(real, (type) => read.optional(real, typeOf(type))?.n))
        .join(),
    () => query.members.map((entity) => row(entity.real, (type) => entity.get(type)?.n)).join(),
  );
}

/** Derives the numbers and the links of one entity, in the world and out of it. */
export function derivedEntity(context: Context, entity: NaiveEntity, name: RelationName): void {
  const { model } = context.simulation;
  const { real } = entity;
  const types = [...entity.places.keys()].filter(hasData);
  derivedText(
    context,
    (read) =>
      [
        types.map((type) => read.optional(real, typeOf(type))?.n),
        read.targets(real, relations[name]).map(({ id }) => id),
        read.sources(real, relations[name]).map(({ id }) => id),
      ].join('|'),
    () =>
      [
        types.map((type) => entity.get(type)?.n),
        targetsOf(entity, name).map((other) => other.real.id),
        sourcesOf(model.living, { name, target: entity }).map((other) => other.real.id),
      ].join('|'),
  );
}
