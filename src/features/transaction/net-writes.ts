import type { Change, FieldEdit } from '../../core/changes/change';
import type { Kind } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf, findSlot, valueAt } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { hasItems, type Items } from '../../support/values/built-ins';
import type { Fields } from '../../support/values/fields';
import { relationsOf, type RelationKind } from '../relation/relation-kind';
import { currentItemsOf } from './overwrite';
import { isEntityWrite, joinStep, type Write } from './write-log';

/** What one component or link was before a run of writes. */
interface OldPart {
  /** The first write to the part. */
  readonly first: Change;
  /** The first write that added, removed or replaced the part. */
  displacement: Change | undefined;
  /** For a link: its first move. */
  move: Change | undefined;
  edits: readonly FieldEdit[];
  items: Items | undefined;
}

interface OldEntity {
  wasInside: boolean | undefined;
  /** By slot key, or for a link by its relation and target. */
  readonly parts: Map<unknown, OldPart>;
}

/**
 * The fewest writes that lead from the world before `log` to the world as it is now. Entities enter
 * first and leave last, and what was written to them counts as written while they were outside.
 */
export function netWrites(store: Store, log: readonly Write[]): Write[] {
  const beforeEnters: Write[] = [];
  const enters: Write[] = [];
  const changes: Write[] = [];
  const leaves: Write[] = [];
  const afterLeaves: Write[] = [];
  for (const [entity, { wasInside, parts }] of oldStateOf(log)) {
    const isInside = archetypeOf(entity).store === store;
    const differences: Change[] = [];
    for (const part of parts.values()) addDifferences(part, differences);
    if ((wasInside ?? isInside) && isInside) {
      changes.push(...inOneStep(differences));
      continue;
    }
    const ofComponents = inOneStep(differences.filter(({ target }) => !target));
    (isInside ? beforeEnters : afterLeaves).push(...ofComponents);
    if (isInside) enters.push({ op: 'enter', entity, links: [], row: 0 });
    else if (wasInside) leaves.push({ op: 'leave', entity, links: oldLinksOf(parts), row: 0 });
  }
  return beforeEnters.concat(enters, changes, leaves, afterLeaves);
}

/** Writes whose reversal leads back to the world as it is now, once `writes` have been reverted. */
export function oppositeOf(writes: readonly Write[]): Write[] {
  const opposite: Write[] = [];
  for (let i = writes.length - 1; i >= 0; i--) {
    const write = writes[i];
    const { entity } = write;
    if (write.op === 'enter')
      opposite.push({ op: 'leave', entity, links: linksOf(entity), row: 0 });
    else if (isEntityWrite(write)) opposite.push({ op: 'enter', entity, links: [], row: 0 });
    else opposite.push(oppositeOfChange(write));
    if (opposite.at(-2)?.entity === entity) joinStep(opposite.at(-1)!);
  }
  return opposite;
}

/** The component or link that an entity has in the place of this kind. */
export function presentPart(
  entity: Entity,
  kind: Kind,
  target: Entity | undefined,
): { readonly kind: Kind; readonly value: object } | undefined {
  const type = kind.typeFor(target);
  const slot = findSlot(entity, type);
  const present = slot < 0 ? undefined : archetypeOf(entity).kinds[slot];
  // A class also finds its subclasses, which have slots of their own.
  if (present?.slotKey !== kind.slotKey) return undefined;
  return { kind: present, value: valueAt(entity, slot, type) };
}

/** An entity's links, each as the change that would remove it. */
export function linksOf(entity: Entity): Change[] {
  return relationsOf(entity).flatMap((kind) =>
    kind.targets(entity).map((target) => removalOf(entity, kind, target)),
  );
}

function oldStateOf(log: readonly Write[]): Map<Entity, OldEntity> {
  const entities = new Map<Entity, OldEntity>();
  for (const write of log) {
    let old = entities.get(write.entity);
    if (!old) {
      old = { wasInside: undefined, parts: new Map() };
      entities.set(write.entity, old);
    }
    if (isEntityWrite(write)) {
      old.wasInside ??= write.op === 'leave';
      for (const link of write.links) noteChange(old, link);
    } else {
      noteChange(old, write);
    }
  }
  return entities;
}

function noteChange({ parts }: OldEntity, change: Change): void {
  const { op, kind, target, value, edits, items, replaced, moved } = change;
  const key = target ? `${kind.id} ${target.id}` : kind.slotKey;
  let part = parts.get(key);
  if (!part) {
    part = { first: change, displacement: undefined, move: undefined, edits: [], items: undefined };
    parts.set(key, part);
  }
  if (moved) part.move ??= change;
  else if (op !== 'change' || replaced) part.displacement ??= change;
  else if (value === oldValueOf(part)) {
    const known = part.edits;
    const isNew = (edit: FieldEdit): boolean => !known.some((other) => other.key === edit.key);
    if (edits) part.edits = known.length === 0 ? edits : known.concat(edits.filter(isNew));
    part.items ??= items;
  }
}

function oldValueOf({ first }: OldPart): object | undefined {
  return first.op === 'add' ? undefined : (first.replaced ?? first).value;
}

function addDifferences(part: OldPart, differences: Change[]): void {
  const { first, displacement, move } = part;
  const { entity, target } = first;
  const { kind } = first.replaced ?? first;
  const value = oldValueOf(part) as Fields | undefined;
  const present = displacement ? presentPart(entity, kind, target) : { kind, value };
  if (value) {
    const edits = part.edits.filter((edit) => differs(value, edit));
    const items = part.items && !hasItems(value, part.items) ? part.items : undefined;
    // Edits to a value that is gone are no event, but bringing the value back must revert them.
    const isAfterRemoval = present?.value !== value;
    if (edits.length > 0 || items) {
      const change: Change = {
        op: 'change',
        entity,
        kind,
        value,
        target,
        edits,
        items,
        isAfterRemoval,
      };
      differences.push(change);
    }
  }
  if (present?.value === value) {
    if (move && present && removalOf(entity, kind, target).next !== first.next) {
      differences.push({ ...move, next: first.next });
    }
    return;
  }
  const { kindsBefore, serial } = displacement!;
  const { next } = move && first === move ? move : displacement!;
  const common = { entity, target, kindsBefore, next, serial };
  if (!present) differences.push({ ...common, op: 'remove', kind, value: value! });
  else if (!value)
    differences.push({ ...common, op: 'add', kind: present.kind, value: present.value! });
  else
    differences.push({
      ...common,
      op: 'change',
      kind: present.kind,
      value: present.value!,
      replaced: { kind, value },
    });
}

/** Whether a field holds anything other than what an edit overwrote. */
export function differs(component: Fields, { key, was, wasAbsent }: FieldEdit): boolean {
  return !Object.is(component[key], was) || !!wasAbsent === key in component;
}

/** Edits come first. Removals come before adds, so that an exclusive relation is never overfull. */
function inOneStep(differences: Change[]): Change[] {
  if (differences.length < 2) return differences;
  const rankOf = ({ op, edits, moved }: Change): number =>
    edits ? 0 : moved ? 3 : op === 'remove' ? 1 : 2;
  const sorted = differences.sort((a, b) => rankOf(a) - rankOf(b));
  for (const change of sorted.slice(1)) joinStep(change);
  return sorted;
}

function oldLinksOf(parts: ReadonlyMap<unknown, OldPart>): Change[] {
  const links: Change[] = [];
  for (const part of parts.values()) {
    const value = oldValueOf(part);
    if (!part.first.target || !value || !part.displacement) continue;
    links.push({ ...part.displacement, op: 'remove', value, replaced: undefined });
  }
  return links;
}

function removalOf(entity: Entity, kind: Kind, target: Entity | undefined): Change {
  const { value } = presentPart(entity, kind, target)!;
  const link = target && (kind as RelationKind).find(entity, kind.typeFor(target));
  const kindsBefore = archetypeOf(entity).kinds;
  return {
    op: 'remove',
    entity,
    kind,
    value,
    target,
    kindsBefore,
    next: link?.next?.source,
    serial: link?.serial,
  };
}

function oppositeOfChange(change: Change): Change {
  const { op, entity, kind, target, value, edits, items, replaced, moved } = change;
  if (edits) {
    const fields = value as Fields;
    const present = edits.map(({ key }) => ({
      key,
      was: fields[key],
      wasAbsent: !(key in fields),
    }));
    return { ...change, edits: present, items: items && currentItemsOf(value) };
  }
  if (op === 'remove') return { op: 'add', entity, kind, value, target };
  const removal = removalOf(entity, kind, target);
  if (moved) return { ...change, next: removal.next };
  return replaced ? { ...removal, op: 'change', ...replaced, replaced: { kind, value } } : removal;
}
