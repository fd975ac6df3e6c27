import { component, Entity, packed, relation, tag, World, type Query } from 'rx-world';
import { createRegistry, type Registry } from 'rx-world/persist';
import { binaryPatches$, createReplica, patches$ } from 'rx-world/sync';
import type { BinaryPatchOptions, WorldPatch } from 'rx-world/sync';
import { map, type Observable } from 'rxjs';
import { readBinary } from './read-binary';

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

export type Sent = WorldPatch | Uint8Array;
type Send = (world: World, types: Registry, options?: BinaryPatchOptions) => Observable<Sent>;

const toReadable = (patch: Sent) => (patch instanceof Uint8Array ? readBinary(patch) : patch);
export const overWire = (patch: Sent) => (patch instanceof Uint8Array ? patch : throughJson(patch));

function createFormat(name: string, send$: Send) {
  return {
    name,
    send$,
    /** The patches in the shape of JSON patches. */
    readable$: (...args: Parameters<Send>) => send$(...args).pipe(map(toReadable)),
    connect: (choose?: (world: World) => Query, types = registry) =>
      connectBy(send$, types, (world) => ({ query: choose?.(world) })),
    connectWith: (optionsFor: (world: World) => BinaryPatchOptions, types = registry) =>
      connectBy(send$, types, optionsFor),
  };
}

export const json = createFormat('JSON', patches$);
export const binary = createFormat('binary', binaryPatches$);
export const formats = [json, binary];
export const { connect } = json;

/** A source, and a replica that follows it unless `wire.isDown`. `patches` is `sent`, made readable. */
function connectBy(send$: Send, types: Registry, optionsFor: (world: World) => BinaryPatchOptions) {
  const [source, world] = [new World(), new World()];
  const options = optionsFor(source);
  const replica = createReplica(world, types);
  const wire = { isDown: false, requests: 0, errors: [] as unknown[] };
  const patches: WorldPatch[] = [];
  const sent: Sent[] = [];
  const subscribe = () =>
    send$(source, types, options).subscribe({
      next(patch) {
        sent.push(patch);
        patches.push(toReadable(patch));
        try {
          if (!wire.isDown) replica.apply(overWire(patch));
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
    query: options.query,
    replica,
    wire,
    patches,
    sent,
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
