import { describe, expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import type { Observable } from 'rxjs';
import { Entity, type Component, type ComponentProps, type World } from 'rx-world';
import {
  compileOnly,
  Dead,
  Health,
  Label,
  Path,
  populate,
  Position,
  Shape,
  Velocity,
} from './fixtures';

describe('get and require', () => {
  test('follow the component type, and only get may give undefined', () => {
    const { hero } = populate();
    expectTypeOf(hero.get(Position)).toEqualTypeOf<Position | undefined>();
    expectTypeOf(hero.get(Shape)).toEqualTypeOf<Shape | undefined>();
    expectTypeOf(hero.get(Path)).toEqualTypeOf<Map<string, number> | undefined>();
    expectTypeOf(hero.require(Label)).toEqualTypeOf<Label>();
    expectTypeOf(hero.require(Health)).toEqualTypeOf<{ hp: number; poisoned: boolean }>();
    expectTypeOf(hero.get(Dead)).toEqualTypeOf<typeof Dead | undefined>();
    expectTypeOf(hero.get(Symbol('any'))).not.toBeAny();
  });

  test('refuse a wrong field, and what is not a type', () => {
    const { hero } = populate();
    compileOnly(() => [
      // @ts-expect-error it may be missing
      hero.get(Position).x,
      // @ts-expect-error Health has no mana
      hero.require(Health).mana,
      // @ts-expect-error a name is not a type
      hero.get('Position'),
      // @ts-expect-error an instance is not a type
      hero.has(new Position()),
    ]);
  });
});

describe('set', () => {
  test('takes some of the fields, or an updater that returns them or edits in place', () => {
    const { hero } = populate();
    hero
      .set(Position, { x: 1 })
      .set(Health, (health) => ({ hp: health.hp - 1 }))
      .set(Position, (position) => {
        expectTypeOf(position).toEqualTypeOf<Position>();
        position.y = 2;
      });
    expect([hero.get(Position), hero.get(Health)]).toEqual([
      { x: 1, y: 2 },
      { hp: 99, poisoned: false },
    ]);
  });

  test('refuses a wrong field and a wrong value', () => {
    const { hero } = populate();
    compileOnly(() => {
      // @ts-expect-error Position has no z
      hero.set(Position, { z: 1 });
      // @ts-expect-error a right field does not excuse a wrong one
      hero.set(Position, { x: 1, z: 1 });
      // @ts-expect-error hp is a number
      hero.set(Health, { hp: 'full' });
      // @ts-expect-error hp is a number in an updater too
      hero.set(Health, () => ({ hp: 'full' }));
      // @ts-expect-error Health has no mana in an updater either
      hero.set(Health, () => ({ mana: 1 }));
      // @ts-expect-error the fields of another component
      hero.set(Position, new Velocity());
    });
  });
});

describe('add and spawn', () => {
  test('take instances, definitions, and classes that need no arguments', () => {
    const { world } = populate();
    const entity = world.spawn(Position, new Label('a'), Health({ hp: 5 }), Dead);
    expectTypeOf(entity).toEqualTypeOf<Entity>();
    entity.add(Velocity, Path(new Map([['home', 1]])), { name: Symbol('Mood'), calm: true });
    expect(entity.components).toHaveLength(7);
  });

  test('refuse a class that needs arguments, or is abstract', () => {
    const { world, hero } = populate();
    compileOnly(() => {
      // @ts-expect-error Label needs its text
      hero.add(Label);
      // @ts-expect-error Label needs its text among other components too
      world.spawn(Position, Label, Dead);
      // @ts-expect-error Label needs its text under the long name too
      hero.addComponent(Label);
      // @ts-expect-error Shape is abstract
      hero.add(Shape);
    });
  });

  test('refuse what cannot be a component', () => {
    const { world, hero } = populate();
    compileOnly(() => {
      // @ts-expect-error undefined
      hero.add(undefined);
      // @ts-expect-error a string
      world.spawn('Position');
      // @ts-expect-error a symbol names a component but is none
      hero.add(Symbol('Mood'));
    });
  });

  test('a definition checks the fields it is given', () => {
    compileOnly(() => {
      // @ts-expect-error Health has no mana
      Health({ mana: 1 });
      // @ts-expect-error hp is a number
      Health({ hp: 'full' });
      // @ts-expect-error Path holds a Map
      Path([1, 2]);
    });
  });

  test('chained writes keep the type of a subclass', () => {
    class Player extends Entity {
      lives = 3;
    }
    const player = new Player()
      .add(Position)
      .set(Position, { x: 1 })
      .changed(Position)
      .remove(Position);
    expectTypeOf(player).toEqualTypeOf<Player>();
    expect(player.lives).toBe(3);
  });
});

describe('component streams', () => {
  test('component$ emits the component or undefined', () => {
    const { hero } = populate();
    expectTypeOf(hero.component$(Label)).toEqualTypeOf<Observable<Label | undefined>>();
    expectTypeOf(hero.component$(Path)).toEqualTypeOf<
      Observable<Map<string, number> | undefined>
    >();
  });

  test("the world's streams carry the entity and the typed component", () => {
    const { world } = populate();
    world.componentAdded$(Label).subscribe(({ entity, component }) => {
      expectTypeOf(entity).toEqualTypeOf<Entity>();
      expectTypeOf(component).toEqualTypeOf<Label>();
    });
    world
      .componentRemoved$(Shape)
      .subscribe(({ component }) => expectTypeOf(component).toEqualTypeOf<Shape>());
    world.componentChanged$(Position).subscribe(({ component, previous }) => {
      expectTypeOf(component).toEqualTypeOf<Position>();
      expectTypeOf(previous?.x).toEqualTypeOf<number | undefined>();
      // @ts-expect-error Position has no z
      return component.z;
    });
  });
});

describe('other types', () => {
  test('batch returns what its function returns', () => {
    expectTypeOf(populate().world.batch(() => 'done'.length)).toEqualTypeOf<number>();
  });

  test('ComponentProps makes the fields optional and leaves out the name', () => {
    interface Fuel extends Component {
      litres: number;
    }
    expectTypeOf<ComponentProps<Fuel>>().toEqualTypeOf<{ litres?: number }>();
    expectTypeOf(new Entity().getComponent<Fuel>(Symbol('Fuel'))).toEqualTypeOf<Fuel | undefined>();
  });
});

test('the parameters of spawn and add can be named, for a wrapper', () => {
  expectTypeOf<Parameters<World['spawn']>>().toEqualTypeOf<object[]>();
  expectTypeOf<Parameters<Entity['add']>>().toEqualTypeOf<object[]>();
});
