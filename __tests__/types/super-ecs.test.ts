/** A ferry crossing, written with nothing but the API of super-ecs. It is both compiled and run. */
import { expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import type { Observable } from 'rxjs';
import {
  DisposeBag,
  Entity,
  System,
  World,
  type Component,
  type ComponentProps,
  type TickerDataLike,
} from 'rx-world';

const NAMES = {
  Boat: Symbol('Boat'),
  Engine: Symbol('Engine'),
  Fuel: Symbol('Fuel'),
  Cargo: Symbol('Cargo'),
};

class Boat implements Component {
  public name: symbol = NAMES.Boat;
  public title: string;
  public distance: number;

  constructor(props?: ComponentProps<Boat>) {
    this.title = props?.title ?? 'unnamed';
    this.distance = props?.distance ?? 0;
  }
}

class Engine implements Component {
  readonly name = NAMES.Engine;

  constructor(readonly speed: number) {}
}

/** One class under two symbols. */
class Tank implements Component {
  constructor(
    readonly name: symbol,
    public level: number,
  ) {}
}

/** Has private fields with the names that super-ecs programs like to use. */
class Ferry extends Entity {
  private readonly _components: Component[];

  constructor(title: string, fuel: number) {
    super();
    this._components = [new Boat({ title }), new Tank(NAMES.Fuel, fuel), new Tank(NAMES.Cargo, 7)];
    this._components.forEach((component) => this.addComponent(component));
  }
}

function sail(world: World, seconds: number): void {
  const entities: ReadonlyArray<Entity> = world.getEntities([NAMES.Boat, NAMES.Engine]);
  entities.forEach((entity) => {
    const boat = entity.getComponent<Boat>(NAMES.Boat);
    const engine = entity.getComponent<Engine>(NAMES.Engine);
    const fuel = entity.getComponent<Tank>(NAMES.Fuel);
    if (!boat || !engine || !fuel) return;
    boat.distance += engine.speed * seconds;
    fuel.level -= seconds;
    if (boat.distance >= 10) world.removeEntity(entity);
    else if (fuel.level <= 0) entity.removeComponent(NAMES.Engine);
  });
}

class DeltaSailing extends System {
  override update(delta: number): void {
    sail(this.world, delta);
  }
}

class TickerSailing extends System {
  override update(ticker: TickerDataLike): void {
    sail(this.world, ticker.elapsedMS / 1000);
  }
}

class Harbourmaster extends System {
  private _disposeBag?: DisposeBag;

  constructor(private readonly _log: string[]) {
    super();
  }

  override addedToWorld(world: World): void {
    super.addedToWorld(world);
    this._disposeBag = new DisposeBag();
    this._disposeBag.add(() => this._log.push('office closes'));
    const underWay: ReadonlyArray<symbol> = [NAMES.Boat, NAMES.Engine];
    this._disposeBag
      .completable$(world.entityAdded$(underWay))
      .subscribe((entity) => this.note(entity, 'leaves'));
    this._disposeBag.completable$(world.entityRemoved$(underWay)).subscribe({
      next: (entity) => this.note(entity, entity.hasComponent(NAMES.Engine) ? 'arrives' : 'drifts'),
      complete: () => this._log.push('watch ends'),
    });
  }

  override removedFromWorld(world: World): void {
    super.removedFromWorld(world);
    this._disposeBag?.dispose();
    this._disposeBag = undefined;
  }

  private note(entity: Entity, event: string): void {
    const boat = entity.getComponent<Boat>(NAMES.Boat);
    this._log.push(`${boat?.title} ${event} at ${boat?.distance}`);
  }
}

const ticker: TickerDataLike = { elapsedMS: 1000, lastTime: 0, deltaTime: 60 };

test.each([
  ['a number', new DeltaSailing(), 1],
  ['ticker data', new TickerSailing(), ticker],
])('a whole program runs when update is given %s', (_title, sailing: System, tick) => {
  const log: string[] = [];
  const world = new World();
  const swift = new Ferry('Swift', 9).addComponent(new Engine(5));
  const thirsty = new Ferry('Thirsty', 1);
  world.addSystem(new Harbourmaster(log)).addSystem(sailing).addEntity(swift).addEntity(thirsty);
  thirsty.addComponent(new Engine(2));
  for (let frame = 0; frame < 3; frame++) world.update(tick);

  expect(world.getEntities([NAMES.Boat])).toEqual([thirsty]);
  expect(thirsty.getComponent<Tank>(NAMES.Fuel)?.level).toBe(0);
  expect(thirsty.getComponent<Tank>(NAMES.Cargo)?.level).toBe(7);

  world.removeAllSystems().removeAllEntities().addEntity(swift);
  expect(log).toEqual([
    'Swift leaves at 0',
    'Thirsty leaves at 0',
    'Thirsty drifts at 2',
    'Swift arrives at 10',
    'watch ends',
    'office closes',
  ]);
});

test('a bag ends its completable streams before it tears down its items', () => {
  const log: string[] = [];
  const world = new World().addEntity(new Ferry('Swift', 9));
  const bag = new DisposeBag();
  bag.completable$(world.entityRemoved$([NAMES.Boat])).subscribe({
    next: () => log.push('heard a leave'),
    complete: () => log.push('complete'),
  });
  bag.add(() => world.removeAllEntities());
  bag.dispose();
  expect(log).toEqual(['complete']);
});

test('an entity announces its components, in a world or out of one', () => {
  const log: string[] = [];
  const entity = new Entity();
  const added$: Observable<Component> = entity.componentAdded$;
  added$.subscribe((component) => log.push(`+${component.name.description}`));
  entity.componentRemoved$.subscribe((component) => log.push(`-${component.name.description}`));

  entity.addComponent(new Boat()).addComponent(new Engine(1));
  new World().addEntity(entity);
  entity.addComponent(new Engine(2)).removeComponent(NAMES.Engine).removeComponent(NAMES.Engine);
  expect(log).toEqual(['+Boat', '+Engine', '+Engine', '-Engine']);
});

test('a plain System has a world only while it is in one', () => {
  const world = new World();
  const system = new System();
  expectTypeOf<System['world']>().toEqualTypeOf<World>();
  expect(() => system.world).toThrow();
  expect(world.addSystem(system)).toBe(system.world);
  expect(world.removeSystem(system)).toBe(world);
  expect(() => system.world).toThrow();
});

test('an override can pass its tick on to super', () => {
  const ticks: unknown[] = [];
  class Relay extends System {
    override update(data: TickerDataLike): void {
      super.update(data);
      ticks.push(data);
    }
  }
  new World().addSystem(new Relay()).update(ticker);
  expect(ticks).toEqual([ticker]);
});
