import type { Entity, Query, World } from '../../../index';
import {
  RESOURCES_ID,
  writeVersions,
  type EntityData,
  type RegisteredType,
  type TypeTable,
} from '../../codec';
import type { WorldPatch } from '../patch';
import { ALL_PARTS, type DirtyPart, type DirtyEntities } from './dirty-tracker';
import { SentLinkOrder } from './sent-link-order';
import { PartEncoder, type EncodedPart } from './part-encoder';

type Contents = Omit<WorldPatch, 'format' | 'version' | 'stream' | 'sequence'>;

/** One part as it was last sent. It is kept as text, since subscribers may edit their patches. */
interface Sent extends Omit<EncodedPart, 'json'> {
  readonly entity: Entity;
  readonly registered: RegisteredType;
  readonly text: string;
}

/** What one subscriber has been sent. Comparing marked parts with it gives the net change. */
export class SentState {
  readonly #world: World;
  readonly #query: Query | undefined;
  readonly #writer: PartEncoder;
  readonly #order: SentLinkOrder;
  readonly #sent = new Map<Entity, Map<RegisteredType, Sent>>();
  /** The parts that read differently once an entity is shown, or no longer is. */
  readonly #mentioning = new Map<Entity, Set<Sent>>();

  constructor(world: World, typeTable: TypeTable, query: Query | undefined) {
    const idOf = (entity: Entity): number | string | undefined => {
      if (entity === world.resources) return RESOURCES_ID;
      return this.#isShown(entity) ? entity.id : undefined;
    };
    this.#world = world;
    this.#query = query;
    this.#writer = new PartEncoder(typeTable, idOf);
    this.#order = new SentLinkOrder(idOf);
  }

  /** Catches up with the world, and gives what differed. */
  update(marked: DirtyEntities): Contents {
    this.#markMentions(marked);
    const { used } = this.#writer.encoder;
    const added: EntityData[] = [];
    const changed: EntityData[] = [];
    const removed: number[] = [];
    let resources: EntityData = {};
    used.clear();
    for (const [entity, marks] of marked) {
      const isNew = !this.#sent.has(entity);
      if (!this.#isShown(entity)) {
        if (!isNew) removed.push(this.#forget(entity));
      } else if (entity === this.#world.resources) {
        resources = this.#compare(entity, marks, {});
      } else {
        const data = this.#compare(entity, marks, { $id: entity.id });
        if (isNew) added.push(data);
        else if (Object.keys(data).length > 1) changed.push(data);
      }
    }
    const contents = withoutEmpty({
      added,
      changed,
      removed,
      resources,
      order: this.#order.take(),
    });
    const hasData = contents.added ?? contents.changed ?? contents.resources;
    return hasData && used.size > 0 ? { versions: writeVersions(used), ...contents } : contents;
  }

  #isShown(entity: Entity): boolean {
    if (entity === this.#world.resources) return true;
    return this.#query ? this.#query.has(entity) : entity.world === this.#world;
  }

  #markMentions(marked: DirtyEntities): void {
    for (const target of marked.keys()) {
      const parts = this.#mentioning.get(target);
      if (!parts || this.#isShown(target) === this.#sent.has(target)) continue;
      for (const { entity, registered } of parts)
        marked.set(entity, (marked.get(entity) ?? new Set<DirtyPart>()).add(registered));
    }
  }

  /** Adds to `data` those of the marked parts that differ from what was sent. */
  #compare(entity: Entity, marks: Set<DirtyPart>, data: EntityData): EntityData {
    const parts = this.#writer.partsOf(entity);
    const subclass = this.#writer.encoder.typeTable.ofEntity(entity);
    let sent = this.#sent.get(entity);
    if (!sent) {
      this.#sent.set(entity, (sent = new Map<RegisteredType, Sent>()));
      if (subclass) data.$class = subclass.name;
    }
    if (marks.has(ALL_PARTS))
      for (const registered of [...parts.keys(), ...sent.keys()]) marks.add(registered);
    // Nothing announces a subclass's own fields, so they go along with any change to the entity.
    if (subclass) marks.add(subclass);

    for (const registered of marks) {
      if (registered === ALL_PARTS) continue;
      const { json, mentions, targets } = this.#writer.write(entity, registered, parts);
      const before = sent.get(registered);
      const after: Sent = { entity, registered, text: JSON.stringify(json), mentions, targets };
      if (after.text !== (before?.text ?? 'null'))
        data[registered === subclass ? '$fields' : registered.name] = json;
      if (json === null && mentions.length === 0) sent.delete(registered);
      else sent.set(registered, after);
      this.#replace(before, after);
    }
    return data;
  }

  #forget(entity: Entity): number {
    for (const part of this.#sent.get(entity)!.values())
      this.#replace(part, { ...part, mentions: [], targets: [] });
    this.#sent.delete(entity);
    return entity.id;
  }

  #replace(before: Sent | undefined, after: Sent): void {
    const mentioning = this.#mentioning;
    for (const target of before?.mentions ?? []) {
      const parts = mentioning.get(target);
      if (parts?.delete(before!) && parts.size === 0) mentioning.delete(target);
    }
    for (const target of after.mentions)
      mentioning.set(target, (mentioning.get(target) ?? new Set<Sent>()).add(after));
    if (after.registered.sort === 'relation')
      this.#order.relink(after.entity, after.registered, before?.targets ?? [], after.targets);
  }
}

function withoutEmpty(contents: Required<Omit<Contents, 'versions'>>): Contents {
  const filled = Object.entries(contents).filter(
    ([, value]) => (Array.isArray(value) ? value : Object.keys(value)).length > 0,
  );
  return Object.fromEntries(filled);
}
