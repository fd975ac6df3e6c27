import { describe, expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { of, type Observable, type Subscription } from 'rxjs';
import { anyOf, not, optional, type Entity } from 'rx-world';
import {
  compileOnly,
  Dead,
  Health,
  Label,
  Marker,
  Path,
  populate,
  Position,
  Shape,
  Velocity,
} from './fixtures';

describe('each and update', () => {
  test('give one typed value per data term, in the order of the terms', () => {
    const { world } = populate();
    world
      .query(Velocity, Health, Path, Label, Shape)
      .each((entity, velocity, health, path, label, shape) => {
        expectTypeOf(entity).toEqualTypeOf<Entity>();
        expectTypeOf(velocity).toEqualTypeOf<Velocity>();
        expectTypeOf(health).toEqualTypeOf<{ hp: number; poisoned: boolean }>();
        expectTypeOf(path).toEqualTypeOf<Map<string, number>>();
        expectTypeOf(label).toEqualTypeOf<Label>();
        expectTypeOf(shape).toEqualTypeOf<Shape>();
        expect([velocity.dx, health.hp, path.size, label.text, shape.area()]).toEqual([
          0,
          100,
          0,
          'hero',
          4,
        ]);
      });
    expect.assertions(1);
  });

  test('give no value for a tag, not or anyOf, and one that may be missing for optional', () => {
    const { world } = populate();
    const ghost = world.spawn(Dead, Position, Health);
    world
      .query(Dead, not(Label), Position, anyOf(Health, Path), optional(Velocity))
      .update((...args) => {
        expectTypeOf(args).toEqualTypeOf<[Entity, Position, Velocity | undefined]>();
        expect(args).toEqual([ghost, new Position(), undefined]);
      });
    expect.assertions(1);
  });

  test('give a value for a class without fields', () => {
    const { world } = populate();
    world.query(Marker, Position).each((_entity, ...values) => {
      expectTypeOf(values).toEqualTypeOf<[Marker, Position]>();
      expect(values).toStrictEqual([new Marker(), new Position()]);
    });
    expect.assertions(1);
  });

  test('refuse a wrong field, a wrong type and a value too many', () => {
    const { world } = populate();
    compileOnly(() => {
      // @ts-expect-error Position has no dx
      world.query(Position).each((_entity, position) => position.dx);
      // @ts-expect-error hp is a number
      world.query(Health).update((_entity, health) => void (health.hp = 'full'));
      // @ts-expect-error the first value is a Position
      world.query(Position, Velocity).each((_entity, velocity: Velocity) => velocity);
      // @ts-expect-error a tag gives no value
      world.query(Dead).each((_entity: Entity, dead: unknown) => dead);
      // @ts-expect-error an optional value may be missing
      world.query(optional(Position)).each((_entity, position) => position.x);
    });
  });
});

describe('reading a query', () => {
  test('columns is a tuple with one typed array per value', () => {
    const { world } = populate();
    const columns = world.query(Position, not(Dead), optional(Label)).columns();
    const [positions, labels] = columns;
    expectTypeOf(columns.length).toEqualTypeOf<2>();
    expectTypeOf(positions).items.toEqualTypeOf<Position>();
    expectTypeOf(labels).items.toEqualTypeOf<Label | undefined>();
    expect([positions, labels]).toEqual([[new Position()], [new Label('hero')]]);
  });

  test('the members are entities, in an array that cannot be edited', () => {
    const { world } = populate();
    const query = world.query(Position);
    expectTypeOf(query.entities).toEqualTypeOf<readonly Entity[]>();
    expectTypeOf(world.getEntities([Position, not(Dead)])).toEqualTypeOf<readonly Entity[]>();
    expectTypeOf(query.first).toEqualTypeOf<Entity | undefined>();
    expectTypeOf(query.single()).toEqualTypeOf<Entity>();
    expectTypeOf([...query]).toEqualTypeOf<Entity[]>();
  });

  test('only component types and operators are terms', () => {
    const { world } = populate();
    compileOnly(() => {
      // @ts-expect-error a name is not a type
      world.query('Position');
      // @ts-expect-error an instance is not a type
      world.query(new Position());
      // @ts-expect-error terms are not given as an array here
      world.query([Position]);
      // @ts-expect-error operators do not nest
      optional(not(Position));
    });
  });
});

describe('the streams of a query', () => {
  test('emit entities, arrays and numbers', () => {
    const { world } = populate();
    const query = world.query(Position);
    expectTypeOf(query.added$).toEqualTypeOf<Observable<Entity>>();
    expectTypeOf(query.removed$).toEqualTypeOf<Observable<Entity>>();
    expectTypeOf(query.changed$).toEqualTypeOf<Observable<Entity>>();
    expectTypeOf(query.entities$).toEqualTypeOf<Observable<readonly Entity[]>>();
    expectTypeOf(query.size$).toEqualTypeOf<Observable<number>>();
    expectTypeOf(world.entityAdded$([Position], { replay: true })).toEqualTypeOf<
      Observable<Entity>
    >();
    query.changes$.subscribe(({ added, removed, changed }) => {
      expectTypeOf([added, removed, changed]).toEqualTypeOf<(readonly Entity[])[]>();
    });
  });

  test('effect takes the values of each, with or without a cleanup', () => {
    const { world } = populate();
    const query = world.query(Label, not(Dead), optional(Position));
    const subscription = query.effect((...args) => {
      expectTypeOf(args).toEqualTypeOf<[Entity, Label, Position | undefined]>();
      return () => undefined;
    });
    expectTypeOf(subscription).toEqualTypeOf<Subscription & Disposable>();
    query.effect(() => {});
    compileOnly(() => {
      // @ts-expect-error Label has no x
      query.effect((_entity, label) => void label.x);
      query.effect(() => Promise.resolve(() => {}));
      // @ts-expect-error a promised number is no cleanup
      query.effect(() => Promise.resolve(1));
    });
  });

  test('perEntity$ emits what its inner streams emit', () => {
    const { world } = populate();
    const query = world.query(Label, Health);
    const line$ = query.perEntity$((_entity, label, health) => of(`${label.text} ${health.hp}`));
    expectTypeOf(line$).toEqualTypeOf<Observable<string>>();
    // @ts-expect-error the callback must return a stream
    compileOnly(() => query.perEntity$((_entity, _label, health) => health.hp));
  });
});
