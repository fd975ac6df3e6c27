import { component, Disabled, Entity, Lifetime, packed, relation, tag, World } from 'rx-world';
import { createRegistry } from 'rx-world/persist';

export class Vector {
  constructor(
    public x = 0,
    public y = 0,
  ) {}
  get length(): number {
    return Math.hypot(this.x, this.y);
  }
}
export class Position extends Vector {}
export class Item {
  readonly label: string;
  constructor(label: string) {
    this.label = label.trim();
  }
}
export class Goblin extends Entity {
  nickname: string;
  constructor(nickname = 'goblin') {
    super();
    this.nickname = nickname;
    this.add(Health({ hp: 7 }));
  }
}
export const MOOD = Symbol('mood');
export const Health = component('Health', { hp: 100, max: 100 });
export const Name = component('Name', { text: '' });
export const Box = component('Box', { value: null as unknown });
export const Pose = component('Pose', { scale: new Vector(1, 1), limits: { low: 0, high: 9 } });
export const Visited = component('Visited', () => new Set<string>());
export const Heading = component('Heading', () => new Vector(1, 0));
export const Body = packed('Body', { x: 'f64', asleep: 'bool' });
export const Dead = tag('Dead');
export const ChildOf = relation('ChildOf', { exclusive: true, acyclic: true, cascade: 'sources' });
export const Likes = relation('Likes');
export const Owes = relation('Owes', { data: { amount: 0 } });
export const Score = component('Score', { points: 0 });

export const registry = createRegistry({
  Position,
  Item,
  Goblin,
  Mood: MOOD,
  Health,
  Name,
  Box,
  Pose,
  Visited,
  Heading,
  Body,
  Dead,
  ChildOf,
  Likes,
  Owes,
  Lifetime,
  Score: {
    type: Score,
    version: 2,
    migrations: { 2: (old: { n: number }) => ({ points: old.n }) },
  },
});

/** A world with one of everything that the format has. The stored fixture was written from it. */
export function everything(): World {
  const world = new World();
  const hero = world.spawn(Name({ text: 'Zoë' }), new Position(3, 4), Visited(new Set(['port'])));
  const goblin = new Goblin('Snag');
  world.addEntity(goblin.add(Dead, Disabled, { name: MOOD, anger: 2 }));
  const pet = world.spawn(ChildOf(hero), Body({ x: 0.5, asleep: true }), Heading(new Vector(0, 2)));
  goblin.add(ChildOf(hero), Likes(pet), Likes(hero));
  hero.add(Owes(pet, { amount: 5 }), Pose({ scale: new Vector(2, 3) }), new Lifetime(8));
  pet.add(Name({ text: null as never }));
  const value = {
    owner: hero,
    gone: new Entity(),
    numbers: [NaN, -0, Infinity, -Infinity, undefined, 2n ** 70n],
    bag: new Map([[new Item('key'), new Set([new Date(86_400_000)])]]),
    bytes: new Int16Array([1, -2, 3]),
    pattern: /a\/b/gi,
    $price: 3,
  };
  pet.add(Box({ value }));
  world.resources.add(Score({ points: 12 }), Likes(goblin));
  return world;
}

/** Every entity in order, the disabled ones last. */
const entitiesOf = (world: World): Entity[] => [...world.query(), ...world.query(Disabled)];

/** What a world holds, found without the code under test, with entities as their positions. */
export function picture(world: World): unknown {
  const all = [...entitiesOf(world), world.resources];
  const draw = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Entity) return ['entity', all.indexOf(value)];
    const tag = Object.prototype.toString.call(value);
    if (tag === '[object Date]') return [tag, Number(value)];
    if (tag === '[object RegExp]') return [tag, (value as RegExp).toString()];
    if (Symbol.iterator in value) return [tag, Array.from(value as Iterable<unknown>, draw)];
    const fields = Object.entries(value).map(([key, field]) => [key, draw(field)]);
    return [(Object.getPrototypeOf(value) as object).constructor.name, Object.fromEntries(fields)];
  };
  return all.map((entity) => ({
    class: entity.constructor,
    nickname: (entity as Goblin).nickname,
    parts: registry.names.map((name) => {
      const type = registry.typeOf(name)!;
      return type === ChildOf || type === Likes ? undefined : draw(entity.get(type));
    }),
    links: [ChildOf, Likes, Owes].map((kind) => draw([entity.targets(kind), entity.sources(kind)])),
    debts: entity.targets(Owes).map((target) => entity.require(Owes(target)).amount),
  }));
}
