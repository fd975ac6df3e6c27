import assert from 'node:assert';
import type { Entity } from 'rx-world';
import type { NaiveEntity } from './naive/entity';
import { hasData, typeNames, typeOf } from './naive/kinds';
import { sameItems, type Model } from './naive/model';
import type { NaiveQuery } from './naive/query';

export const labels = (entities: Iterable<NaiveEntity>): string =>
  [...entities].map((entity) => entity.label).join();

export function assertOrder(
  model: Model,
  actual: Iterable<Entity>,
  expected: readonly NaiveEntity[],
  what: string,
): void {
  const found = labels([...actual].map((real) => model.find(real)));
  assert(found === labels(expected), `${what} has [${found}], not [${labels(expected)}]`);
}

export function assertMembers(
  rebuilt: Iterable<NaiveEntity>,
  query: NaiveQuery,
  what: string,
): void {
  const found = [...rebuilt];
  assert(
    found.length === query.members.length &&
      query.members.every((member) => found.includes(member)),
    `${what} rebuilt [${labels(found)}], not [${labels(query.members)}]`,
  );
}

export function compareEntity({ world }: Model, entity: NaiveEntity): void {
  const { real, label, alive, places } = entity;
  assert(real.isAlive === alive, `${label}.isAlive`);
  assert(real.world === (alive ? world : undefined), `${label}.world`);
  assert(world.getEntity(real.id) === (alive ? real : undefined), `getEntity(${label})`);
  assert(real.components.length === places.size, `${label}.components`);
  for (const type of typeNames) {
    const cell = entity.get(type);
    assert(real.has(typeOf(type)) === (cell !== undefined), `${label}.has(${type})`);
    assert(real.get(typeOf(type)) === cell?.value, `${label}.get(${type})`);
    if (cell && hasData(type)) assert(cell.value?.n === cell.n, `${label}.get(${type}).n`);
  }
}

export function compareQuery(model: Model, query: NaiveQuery): void {
  const { real, members } = query;
  assert(real.size === members.length, 'size');
  assert(real.first === members[0]?.real, 'first');
  for (const entity of model.entities) {
    assert(real.has(entity.real) === members.includes(entity), `has(${entity.label})`);
  }
  assertOrder(model, real, members, 'for…of');
  assertOrder(model, real.entities, members, 'entities');
  const columns = real.columns();
  assert(columns.length === query.valueTypes.length, 'the number of columns');
  query.valueTypes.forEach((type, index) => {
    const expected = members.map((member) => member.get(type)?.value);
    assert(sameItems(columns[index]!, expected), `the column of ${type}`);
  });
}
