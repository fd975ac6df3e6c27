import assert from 'node:assert';
import fc from 'fast-check';
import { Entity } from 'rx-world';
import { answering, type Cell, type NaiveEntity } from '../naive/entity';
import {
  hasData,
  kindNames,
  kinds,
  typeOf,
  type Kind,
  type KindName,
  type TypeName,
  type Value,
} from '../naive/kinds';
import type { Simulation } from '../simulation';
import { amount, command, index, pick, type } from './command';

type Target = [NaiveEntity, TypeName, Cell];

const components = (maxLength: number) =>
  fc.uniqueArray(fc.tuple(fc.constantFrom(...kindNames), amount), {
    maxLength,
    selector: ([name]) => kinds[name].place,
  });

/** Adds to the model in one step, and returns the arguments for the real write. */
function put(
  { model }: Simulation,
  entity: NaiveEntity,
  specs: [KindName, number][],
  alive = entity.alive,
): object[] {
  const inputs: object[] = [];
  model.step(entity, () => {
    entity.alive = alive;
    for (const [name, n] of specs) {
      const kind: Kind = kinds[name];
      const input = kind.make?.(n);
      const value = kind.wraps ? undefined : (input as Value | undefined);
      // A replacement keeps its turn in the order of adding, unless it is of another class.
      if (String(entity.places.get(kind.place)?.kind.answers) !== String(kind.answers))
        entity.places.delete(kind.place);
      // A tag that is already there stays as it is.
      const kept = hasData(kind.place) ? undefined : entity.places.get(kind.place);
      const start = input && hasData(kind.place) ? n : 0;
      entity.places.set(kind.place, kept ?? { kind, n: start, announced: 0, value });
      inputs.push(input ?? typeOf(kind.place));
    }
  });
  return inputs;
}

/** Chooses a component that the entity has, and one of the types by which `get` finds it. */
export function target({ model }: Simulation, who: number, which: number): Target | undefined {
  const entity = model.choose(who);
  const types = [...(entity?.places.values() ?? [])].flatMap((cell) => cell.kind.answers);
  const name = pick(types.filter(hasData), which);
  return entity && name && [entity, name, entity.get(name)!];
}

export function setField(
  { model }: Simulation,
  [entity, name, cell]: Target,
  n: number,
  by = 'patch',
): void {
  if (cell.n !== n) model.step(entity, () => (cell.n = n), { cell, previous: cell.n });
  if (by === 'patch') entity.real.set(typeOf(name), { n });
  else if (by === 'return') entity.real.set(typeOf(name), () => ({ n }));
  else entity.real.set(typeOf(name), (value) => void (value.n = n));
}

function setAlive(simulation: Simulation, entity: NaiveEntity | undefined, alive: boolean): void {
  if (!entity) return;
  const { model, world } = simulation;
  if (alive) model.step(entity, () => (entity.alive = true));
  else if (model.remove([entity]) > 1) simulation.count('cascade');
  if (alive) world.addEntity(entity.real);
  else entity.real.destroy();
}

export const spawn = command('spawn', 4, { specs: components(6) }, (simulation, { specs }) => {
  const entity = simulation.model.create();
  const real = simulation.world.spawn(...put(simulation, entity, specs, true));
  assert((entity.real ??= real) === real, 'spawn returned another entity');
});

/** Pooling: an entity leaves and comes straight back. */
const recycle = command('recycle', 4, { who: index }, (simulation, { who }) => {
  const entity = simulation.model.choose(who, simulation.model.living);
  simulation.world.batch(() =>
    simulation.inside('batch', () => {
      setAlive(simulation, entity, false);
      setAlive(simulation, entity, true);
    }),
  );
});

export const writes = [
  recycle,
  spawn,

  command('new Entity', 1, { specs: components(6) }, (simulation, { specs }) => {
    if (simulation.model.supposing > 0) return;
    const entity = simulation.model.create();
    entity.real = new Entity();
    entity.real.add(...put(simulation, entity, specs));
  }),

  command('add', 7, { who: index, specs: components(3) }, (simulation, { who, specs }) => {
    const entity = simulation.model.choose(who);
    entity?.real.add(...put(simulation, entity, specs));
  }),

  command(
    'change state',
    3,
    { who: index, state: fc.constantFrom<KindName>('idle', 'chasing', 'fleeing') },
    (simulation, { who, state }) => {
      const entity = simulation.model.choose(who);
      entity?.real.add(...put(simulation, entity, [[state, 0]]));
    },
  ),

  command(
    'remove',
    5,
    { who: index, types: fc.array(type, { minLength: 1, maxLength: 3 }) },
    ({ model }, { who, types }) => {
      const entity = model.choose(who);
      if (!entity) return;
      model.step(entity, () => {
        for (const cell of types.flatMap((name) => answering(entity.places, name)))
          entity.places.delete(cell.kind.place);
      });
      entity.real.remove(...types.map(typeOf));
    },
  ),

  command(
    'set',
    7,
    { who: index, which: index, n: amount, by: fc.constantFrom('patch', 'return', 'edit') },
    (simulation, { who, which, n, by }) => {
      const found = target(simulation, who, which);
      if (found) setField(simulation, found, n, by);
    },
  ),

  command(
    'changed',
    2,
    { who: index, which: index, n: amount },
    (simulation, { who, which, n }) => {
      const found = target(simulation, who, which);
      if (!found) return;
      const [entity, name, cell] = found;
      // What a rollback makes of a field that was both set and written directly is left open.
      const { supposing, visits } = simulation.model;
      if (supposing > 0) {
        if (visits.some((visit) => visit.cell === cell && visit.announced !== cell.n)) return;
        n = cell.n;
      }
      simulation.model.step(
        entity,
        () => Object.assign(cell, { n, announced: cell.announced + 1 }),
        { cell },
      );
      entity.real.require(typeOf(name)).n = n;
      entity.real.changed(typeOf(name));
    },
  ),

  command('set a missing component', 1, { who: index, type }, ({ model }, { who, type }) => {
    const entity = model.choose(who);
    if (!entity || entity.get(type) || !hasData(type)) return;
    assert.throws(() => entity.real.set(typeOf(type), { n: 1 }), { code: 'MISSING_COMPONENT' });
  }),

  command('destroy', 3, { who: index }, (simulation, { who }) =>
    setAlive(simulation, simulation.model.choose(who), false),
  ),

  command('addEntity', 4, { who: index }, (simulation, { who }) => {
    const { entities } = simulation.model;
    const outside = entities.filter((entity) => !entity.alive);
    setAlive(
      simulation,
      simulation.model.choose(who, outside.length > 0 ? outside : entities),
      true,
    );
  }),

  // A batch that often adds up to nothing, which chance alone would seldom make.
  command(
    'round trip',
    5,
    { who: index, which: index, numbers: fc.array(amount, { maxLength: 2 }), away: fc.boolean() },
    (simulation, { who, which, numbers, away }) => {
      const found = target(simulation, who, which);
      if (!found) return;
      const roundTrip = () => {
        setAlive(simulation, found[0], !away);
        for (const n of numbers) setField(simulation, found, n);
        setAlive(simulation, found[0], true);
      };
      simulation.world.batch(() => simulation.inside('batch', roundTrip));
    },
  ),

  command('removeAllEntities', 1, {}, (simulation) => {
    simulation.emptyModel();
    simulation.world.removeAllEntities();
  }),
];
