import assert from 'node:assert';
import type { Entity } from 'rx-world';
import type { NaiveEntity } from './naive/entity';
import { hasData, typeNames, typeOf } from './naive/kinds';
import { fitting, linkType, relationNames, relations, sourcesOf, targetsOf } from './naive/links';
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

export function compareEntity(model: Model, entity: NaiveEntity): void {
  const { world } = model;
  const { real, label, alive, places } = entity;
  assert(real.isAlive === alive, `${label}.isAlive`);
  assert(real.world === (alive ? world : undefined), `${label}.world`);
  assert(world.getEntity(real.id) === (alive ? real : undefined), `getEntity(${label})`);
  if (entity.links.length === 0)
    assert(real.components.length === places.size, `${label}.components`);
  for (const name of relationNames) {
    const type = relations[name];
    assert(real.has(type) === fitting(entity.links, { name }).length > 0, `${label}.has(${name})`);
    assertOrder(model, real.targets(type), targetsOf(entity, name), `${label}.targets(${name})`);
    assertOrder(
      model,
      real.sources(type),
      sourcesOf(model.living, { name, target: entity }),
      `${label}.sources(${name})`,
    );
  }
  for (const link of entity.links) {
    const data = real.require(linkType(link));
    assert(
      !link.cell || (data === link.cell.value && data.n === link.cell.n),
      `${label}'s ${link.name} data`,
    );
  }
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
  assert(
    columns.length === query.valueTypes.length + Number(query.hasLinkValue),
    'the number of columns',
  );
  columns.forEach((column, index) => {
    const expected = members.map((member) => query.values(member)[index]);
    assert(sameItems(column, expected), `column ${index}`);
  });
}
