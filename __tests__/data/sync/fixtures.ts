import { component, Entity, packed, relation, tag, World, type Query } from 'rx-world';
import { createRegistry } from 'rx-world/persist';
import { createReplica, patches$, type WorldPatch } from 'rx-world/sync';

export class Position {
  constructor(
    public x = 0,
    public y = 0,
  ) {}
}
export class Weapon {
  damage = 1;
}
export class Sword extends Weapon {}
export const Health = component('Health', { hp: 100, note: 'well' as string | undefined });
export const Aim = component('Aim', { at: undefined as Entity | undefined });
export const Seen = component('Seen', () => new Set<Entity>());
export const Body = packed('Body', { mass: 'f32' });
export const Visible = tag('Visible');
export const Local = tag('Local');
export const ChildOf = relation('ChildOf', { exclusive: true, cascade: 'sources', acyclic: true });
export const Owns = relation('Owns', { cascade: 'targets' });
export const Owes = relation('Owes', { data: { amount: 0 } });

export class Goblin extends Entity {
  readonly position = new Position();

  constructor(public nickname = '') {
    super();
    this.add(this.position);
  }
}

export const components = { Position, Weapon, Sword, Health, Aim, Seen, Body, Visible };
export const relations = { ChildOf, Owns, Owes };
export const registry = createRegistry({ ...components, ...relations, Goblin });

export const throughJson = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;

/** A source, and a replica that follows it through JSON unless `wire.isDown`. */
export function connect(choose?: (world: World) => Query, types = registry) {
  const [source, world] = [new World(), new World()];
  const query = choose?.(source);
  const replica = createReplica(world, types);
  const wire = { isDown: false, requests: 0, errors: [] as unknown[] };
  const patches: WorldPatch[] = [];
  const subscribe = () =>
    patches$(source, types, { query }).subscribe({
      next(patch) {
        patches.push(patch);
        try {
          if (!wire.isDown) replica.apply(throughJson(patch));
        } catch (error) {
          wire.errors.push(error);
        }
      },
      error: (error) => wire.errors.push(error),
    });
  let subscription = subscribe();
  replica.fullStateNeeded$.subscribe(() => wire.requests++);
  return {
    source,
    world,
    query,
    replica,
    wire,
    patches,
    local: (entity: Entity) => replica.entityOf(entity.id)!,
    resubscribe() {
      subscription.unsubscribe();
      subscription = subscribe();
    },
  };
}

/** The last patch without the fields that every patch has. */
export function contentsOf(patches: readonly WorldPatch[]): object {
  const head = ['format', 'version', 'stream', 'sequence'];
  return Object.fromEntries(Object.entries(patches.at(-1)!).filter(([key]) => !head.includes(key)));
}
