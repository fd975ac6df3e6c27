import type { Change, FieldEdit } from '../../core/changes/change';
import type { Kind, Part } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf, findSlot, valueAt } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { hasItems } from '../../support/values/built-ins';
import type { Fields } from '../../support/values/fields';
import { relationsOf, type RelationKind } from '../relation/relation-kind';
import { oldFollowersIn, withFollowers } from './link-followers';
import { currentItemsOf } from './overwrite';
import { isEntityWrite, joinStep, type Write } from './write-log';

/** What one component or link was before a run of writes. */
interface OldPart {
  /** The first write to the part, not counting edits to values that it did not hold at the time. */
  first: Change | undefined;
  /** The first write that added, removed or replaced the part. */
  displacement: Change | undefined;
  /** The first write that removed the part. */
  removal?: Change;
  /** For a link: its first move. */
  move: Change | undefined;
  /** For each value that was edited: one change with the oldest state of each field. */
  readonly edits: Change[];
}

interface OldEntity {
  wasInside: boolean | undefined;
  /** By slot key, or for a link by its relation and target. */
  readonly parts: Map<unknown, OldPart>;
}

/**
 * The fewest writes that lead from the world before `log` to the world as it is now. Entities enter
 * first and leave last, and what was written to them counts as written while they were outside.
 * With `keepsRelinks`, a link that was removed and made again counts as both, so that it gets its place back.
 */
export function netWrites(
  store: Store,
  log: readonly Write[],
  { keepsRelinks = false } = {},
): Write[] {
  const beforeEnters: Write[] = [];
  const enters: Write[] = [];
  const changes: Write[] = [];
  const leaves: Write[] = [];
  const afterLeaves: Write[] = [];
  for (const [entity, { wasInside, parts }] of oldStateOf(log)) {
    const isInside = archetypeOf(entity).store === store;
    const differences = [...parts.values()].flatMap((part) =>
      keepsRelinks ? withRelink(part, differencesOf(part)) : differencesOf(part),
    );
    if ((wasInside ?? isInside) && isInside) {
      changes.push(...inRevertibleOrder(differences));
      continue;
    }
    (isInside ? beforeEnters : afterLeaves).push(...inRevertibleOrder(withoutLinks(differences)));
    if (isInside) enters.push({ op: 'enter', entity, links: [], row: 0 });
    else if (wasInside) leaves.push({ op: 'leave', entity, links: oldLinksOf(parts), row: 0 });
  }
  const net = beforeEnters.concat(enters, changes, leaves, afterLeaves);
  return joinDisplacements(net.some(removesLink) ? withFollowers(net, oldFollowersIn(log)) : net);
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
  }
  const hasLinks = opposite.some(removesLink);
  return joinDisplacements(hasLinks ? withFollowers(opposite, ({ next }) => next) : opposite);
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
  const { kind, target } = change;
  const key = target ? `${kind.id} ${target.id}` : kind.slotKey;
  let part = parts.get(key);
  if (!part) {
    part = { first: undefined, displacement: undefined, move: undefined, edits: [] };
    parts.set(key, part);
  }
  if (!change.isAfterRemoval) part.first ??= change;
  if (change.op === 'remove') part.removal ??= change;
  if (change.moved) part.move ??= change;
  else if (isDisplacement(change)) part.displacement ??= change;
  else noteEdit(part.edits, change);
}

function noteEdit(known: Change[], change: Change): void {
  const position = known.findIndex(({ value }) => value === change.value);
  if (position < 0) {
    known.push(change);
    return;
  }
  const { edits = [], items = change.items } = known[position];
  const isNew = (edit: FieldEdit): boolean => !edits.some(({ key }) => key === edit.key);
  known[position] = { ...change, edits: edits.concat(change.edits?.filter(isNew) ?? []), items };
}

/** The component or link that a part held before this write, if it held one. */
export function partBefore(change: Change): Part | undefined {
  return change.op === 'add' ? undefined : (change.replaced ?? change);
}

/** Whether a write adds, removes or replaces a component or a link. */
export function isDisplacement(write: Write): boolean {
  return !isEntityWrite(write) && (write.op !== 'change' || !!write.replaced);
}

/**
 * Edits to a value that comes or goes are no event, but they must be reverted with it. They count as
 * made while no entity held the value: before it came, or after it went.
 */
function differencesOf(part: OldPart): Change[] {
  const old = part.first && partBefore(part.first);
  const difference = part.first && differenceInPlace(part, part.first);
  const staysPut = !difference || !!difference.moved;
  const differences: Change[] = difference ? [difference] : [];
  for (const { entity, kind, value, target, edits: all = [], items: oldItems } of part.edits) {
    const edits = all.filter((edit) => differs(value as Fields, edit));
    const items = oldItems && !hasItems(value, oldItems) ? oldItems : undefined;
    if (edits.length === 0 && !items) continue;
    const isAfterRemoval = value !== old?.value || !staysPut;
    differences.push({ op: 'change', entity, kind, value, target, edits, items, isAfterRemoval });
  }
  return differences;
}

/** For a link that was removed and is there again: its edits, its removal and its new add. */
function withRelink({ first, removal }: OldPart, differences: Change[]): Change[] {
  const old = first && partBefore(first);
  if (!old || !removal?.target) return differences;
  const { entity, kind, target } = removal;
  const present = presentPart(entity, kind, target);
  if (!present) return differences;
  const { next } = removalOf(entity, kind, target);
  const add: Change = { op: 'add', entity, target, next, ...present };
  return [...differences.filter(({ edits }) => edits), asRemoval(removal, old), add];
}

/** The one write that has added, removed, replaced or moved a part, if any has. */
function differenceInPlace({ displacement, move }: OldPart, first: Change): Change | undefined {
  const { entity, target } = first;
  const old = partBefore(first);
  const present = displacement ? presentPart(entity, first.kind, target) : old;
  if (present?.value === old?.value) {
    const hasMoved = move && present && removalOf(entity, first.kind, target).next !== first.next;
    return hasMoved ? { ...move, next: first.next } : undefined;
  }
  const { kindsBefore, serial } = displacement!;
  const { next } = first.moved ? first : displacement!;
  const common = { entity, target, kindsBefore, next, serial };
  if (!present) return { ...common, op: 'remove', kind: old!.kind, value: old!.value };
  if (!old) return { ...common, op: 'add', ...present };
  return { ...common, op: 'change', ...present, replaced: { kind: old.kind, value: old.value } };
}

/** Whether a field holds anything other than what an edit overwrote. */
export function differs(component: Fields, { key, was, wasAbsent }: FieldEdit): boolean {
  return !Object.is(component[key], was) || !!wasAbsent === key in component;
}

/** Removals come before adds, so that an exclusive relation is never overfull. */
function inRevertibleOrder(differences: Change[]): Change[] {
  if (differences.length < 2) return differences;
  const goneValues = new Set(differences.filter(isDisplacement).map((c) => partBefore(c)?.value));
  const rankOf = ({ op, value, edits, moved }: Change): number => {
    if (edits) return goneValues.has(value) ? 4 : 0;
    if (moved) return 3;
    return op === 'remove' ? 1 : 2;
  };
  return differences.sort((a, b) => rankOf(a) - rankOf(b));
}

/** Makes one step of each run of adds, removals and replacements on one entity. */
function joinDisplacements(writes: Write[]): Write[] {
  for (let i = 1; i < writes.length; i++) {
    const [previous, write] = [writes[i - 1], writes[i]];
    const isSameEntity = previous.entity === write.entity;
    if (isSameEntity && isDisplacement(previous) && isDisplacement(write)) joinStep(write);
  }
  return writes;
}

/** An entity's links enter and leave with it, so only the edits to their data are writes of their own. */
function withoutLinks(differences: readonly Change[]): Change[] {
  return differences.flatMap((change) => {
    if (!change.target) return change;
    return change.edits ? { ...change, isAfterRemoval: true } : [];
  });
}

function removesLink(write: Write): boolean {
  return isEntityWrite(write) ? write.links.length > 0 : write.op === 'remove' && !!write.target;
}

function oldLinksOf(parts: ReadonlyMap<unknown, OldPart>): Change[] {
  return [...parts.values()].flatMap(({ first, displacement }) => {
    const old = first?.target && partBefore(first);
    return old && displacement ? asRemoval(displacement, old) : [];
  });
}

/** The removal of what a part held before it was displaced. */
export function asRemoval(displacement: Change, { kind, value }: Part): Change {
  return { ...displacement, op: 'remove', kind, value, replaced: undefined };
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
