import type { Entity, Query, World } from '../../../index';
import { writeVersions, type Catalogue, type Entry } from '../../persist/saving/codec';
import { RESOURCES } from '../../persist/saving/format';
import type { EntityData } from '../../persist/saving/types';
import type { WorldPatch } from '../patch';
import { WHOLE, type Mark, type Marked } from './marks';
import { OrderMirror } from './order-mirror';
import { PartWriter, type Written } from './part-writer';

type Contents = Omit<WorldPatch, 'format' | 'version' | 'stream' | 'sequence'>;

/** One part as it was last sent. It is kept as text, since subscribers may edit their patches. */
interface Sent extends Omit<Written, 'json'> {
  readonly entity: Entity;
  readonly entry: Entry;
  readonly text: string;
}

/** What one subscriber has been sent. Comparing marked parts with it gives the net change. */
export class Mirror {
  readonly #world: World;
  readonly #query: Query | undefined;
  readonly #writer: PartWriter;
  readonly #order: OrderMirror;
  readonly #sent = new Map<Entity, Map<Entry, Sent>>();
  /** The parts that read differently once an entity is shown, or no longer is. */
  readonly #mentioning = new Map<Entity, Set<Sent>>();

  constructor(world: World, catalogue: Catalogue, query: Query | undefined) {
    const idOf = (entity: Entity): number | string | undefined => {
      if (entity === world.resources) return RESOURCES;
      return this.#isShown(entity) ? entity.id : undefined;
    };
    this.#world = world;
    this.#query = query;
    this.#writer = new PartWriter(catalogue, idOf);
    this.#order = new OrderMirror(idOf);
  }

  /** Catches up with the world, and gives what differed. */
  update(marked: Marked): Contents {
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

  #markMentions(marked: Marked): void {
    for (const target of marked.keys()) {
      const parts = this.#mentioning.get(target);
      if (!parts || this.#isShown(target) === this.#sent.has(target)) continue;
      for (const { entity, entry } of parts)
        marked.set(entity, (marked.get(entity) ?? new Set<Mark>()).add(entry));
    }
  }

  /** Adds to `data` those of the marked parts that differ from what was sent. */
  #compare(entity: Entity, marks: Set<Mark>, data: EntityData): EntityData {
    const parts = this.#writer.partsOf(entity);
    const subclass = this.#writer.encoder.catalogue.ofEntity(entity);
    let sent = this.#sent.get(entity);
    if (!sent) {
      this.#sent.set(entity, (sent = new Map<Entry, Sent>()));
      if (subclass) data.$class = subclass.name;
    }
    if (marks.has(WHOLE)) for (const entry of [...parts.keys(), ...sent.keys()]) marks.add(entry);
    // Nothing announces a subclass's own fields, so they go along with any change to the entity.
    if (subclass) marks.add(subclass);

    for (const entry of marks) {
      if (entry === WHOLE) continue;
      const { json, mentions, targets } = this.#writer.write(entity, entry, parts);
      const before = sent.get(entry);
      const after: Sent = { entity, entry, text: JSON.stringify(json), mentions, targets };
      if (after.text !== (before?.text ?? 'null'))
        data[entry === subclass ? '$fields' : entry.name] = json;
      if (json === null && mentions.length === 0) sent.delete(entry);
      else sent.set(entry, after);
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
    if (after.entry.sort === 'relation')
      this.#order.relink(after.entity, after.entry, before?.targets ?? [], after.targets);
  }
}

function withoutEmpty(contents: Required<Omit<Contents, 'versions'>>): Contents {
  const filled = Object.entries(contents).filter(
    ([, value]) => (Array.isArray(value) ? value : Object.keys(value)).length > 0,
  );
  return Object.fromEntries(filled);
}
