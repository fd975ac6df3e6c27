// An ordinary write is made to what the world shows. This file works out what it means for the base.
import type { Change, FieldEdit } from '../../core/changes/change';
import type { Part } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import type { Fields } from '../../support/values/fields';
import {
  asRemoval,
  isDisplacement,
  linksOf,
  partBefore,
  presentPart,
} from '../transaction/net-writes';
import { currentItemsOf } from '../transaction/overwrite';
import {
  isDirectWrite,
  isEntityWrite,
  type EntityWrite,
  type Write,
} from '../transaction/write-log';
import type { Slot } from './operation';
import { excludeEachOther, isSameSlot } from './override';

export interface Split {
  /** What the write does to the base, with the base's old values. */
  readonly baseWrites: readonly Write[];
  /** The writes that lead from the new base to what the world shows. */
  readonly applied: readonly Write[];
}

/** `applied` are the writes that led from the base to what the world showed before `write`. */
export function splitWrite(write: Write, applied: readonly Write[]): Split {
  if (isEntityWrite(write))
    return write.op === 'enter' ? splitEnter(write, applied) : splitLeave(write, applied);
  const { entity, target } = write;
  if (!applied.some((other) => other.entity === entity || other.entity === target))
    return { baseWrites: [write], applied };
  const isOutsideBase = isSpawned(entity, applied) || isSpawned(target, applied);
  const isDirect: boolean = isDirectWrite(write);
  if (isDirect) return { baseWrites: isOutsideBase ? [] : [write], applied };
  if (isOutsideBase) return { baseWrites: [], applied: [...applied, write] };
  if (isDisplacement(write)) return splitDisplacement(write, applied);
  return splitWriteInPlace(write, applied);
}

function splitDisplacement(write: Change, applied: readonly Write[]): Split {
  const isDecided = (other: Write): other is Change =>
    isSameSlot(other, write) || (write.op === 'add' && excludeEachOther(other, write));
  const oldLinks = baseLinksAmong(applied.filter(isDecided), applied);
  const excluded = oldLinks.filter(({ target }) => target !== write.target);
  return {
    baseWrites: [...excluded, ...displacementInBase(write, applied)],
    applied: applied.flatMap<Write>((other) => (isDecided(other) ? onceValueIsGone(other) : other)),
  };
}

function displacementInBase(write: Change, applied: readonly Write[]): Change[] {
  const displacement = firstDisplacement(write, applied);
  if (!displacement) return [write];
  const old = partBefore(displacement);
  if (write.op === 'remove') return old ? [asRemoval(displacement, old)] : [];
  if (!old) return [{ ...write, op: 'add', replaced: undefined }];
  if (old.value === write.value) return [];
  return [{ ...write, op: 'change', replaced: { kind: old.kind, value: old.value } }];
}

/** An edit, or the move of a link. */
function splitWriteInPlace(write: Change, applied: readonly Write[]): Split {
  const displacement = write.isAfterRemoval ? undefined : firstDisplacement(write, applied);
  const base = displacement ? partBefore(displacement) : write;
  if (!base) return { baseWrites: [], applied: [...applied, write] };
  if (write.moved) {
    const isOlderMove = (other: Write): boolean =>
      !isEntityWrite(other) && !!other.moved && isSameSlot(other, write);
    return { baseWrites: [write], applied: applied.filter((other) => !isOlderMove(other)) };
  }
  const edit = base.value === write.value ? write : editOfHiddenValue(write, base);
  const isOfBase = (other: Write): other is Change =>
    !isEntityWrite(other) && other.value === base.value && !!other.edits;
  const remaining = applied.flatMap<Write>((other) =>
    isOfBase(other) ? withoutFields(other, write) : other,
  );
  const baseWrites = withOldestValues(edit, applied.filter(isOfBase), write.value as Fields);
  if (edit === write) return { baseWrites, applied: remaining };
  // A pending change has replaced the base's value, which gets the new fields when it comes back.
  const onReturn = editOfHiddenValue(write, write);
  return {
    baseWrites,
    applied: [...remaining, write, { ...onReturn, ...partOf(base), isAfterRemoval: true }],
  };
}

/** An edit of another value, whose old state is what that value holds now in the fields of `write`. */
function editOfHiddenValue(write: Change, part: Part): Change {
  const fields = part.value as Fields;
  const edits = (write.edits ?? []).map(({ key }) => ({
    key,
    was: fields[key],
    wasAbsent: !(key in fields),
  }));
  return { ...write, ...partOf(part), edits, items: write.items && currentItemsOf(fields) };
}

/** An edit with the old values that the base had; nothing if the base had the new values already. */
function withOldestValues(edit: Change, earlier: readonly Change[], now: Fields): Change[] {
  const earlierEdits = earlier.flatMap(({ edits }) => edits!);
  const differs = ({ key, was, wasAbsent }: FieldEdit): boolean =>
    !Object.is(was, now[key]) || !!wasAbsent === key in now;
  const edits = (edit.edits ?? [])
    .map((own) => earlierEdits.find(({ key }) => key === own.key) ?? own)
    .filter(differs);
  const items = edit.items && (earlier.find((other) => other.items)?.items ?? edit.items);
  return edits.length > 0 || items ? [{ ...edit, edits, items }] : [];
}

function withoutFields(older: Change, newer: Change): Change[] {
  const edits = older.edits!.filter(({ key }) => !newer.edits?.some((edit) => edit.key === key));
  const items = newer.items ? undefined : older.items;
  return edits.length > 0 || items ? [{ ...older, edits, items }] : [];
}

function splitEnter(write: EntityWrite, applied: readonly Write[]): Split {
  const { entity } = write;
  const isInBase = ({ target }: Change): boolean => !isSpawned(target, applied);
  const links = linksOf(entity).map((link): Change => ({ ...link, op: 'add' }));
  const leave = applied.find((other) => other.op === 'leave' && other.entity === entity);
  const shownOnly = links.filter((link) => !isInBase(link));
  const remaining = [...applied.filter((other) => other !== leave), ...shownOnly];
  // The base still has an entity that a pending change removed. Only its links differ there.
  const baseWrites = leave
    ? [...(leave as EntityWrite).links, ...links.filter(isInBase)]
    : [withLinks(write, (own) => own.filter(isInBase))];
  return { baseWrites, applied: remaining };
}

/** The links to an entity have been removed by the time that it leaves, but for those that leave too. */
function splitLeave(write: EntityWrite, applied: readonly Write[]): Split {
  const { entity } = write;
  const changes = applied.filter((other): other is Change => !isEntityWrite(other));
  const own = changes.filter((link) => link.target && link.entity === entity);
  const hidden = changes.filter(
    (link) => link.target === entity && link.entity !== entity && !isHeld(link),
  );
  const remaining = applied.flatMap((other): Write | Write[] => {
    if (!isEntityWrite(other))
      return own.includes(other) || hidden.includes(other) ? onceValueIsGone(other) : other;
    if (other.entity === entity) return [];
    return { ...other, links: other.links.filter(({ target }) => target !== entity) };
  });
  if (isSpawned(entity, applied)) return { baseWrites: [], applied: remaining };

  const ofRemoved = applied.flatMap((other) => (isEntityWrite(other) ? other.links : []));
  const incoming = [
    ...baseLinksAmong(hidden, applied),
    ...ofRemoved.filter(({ target }) => target === entity),
  ];
  const leave = withLinks(write, (shown) => [
    ...shown.filter((link) => !firstDisplacement(link, own)),
    ...baseLinksAmong(own, applied),
  ]);
  return { baseWrites: [...incoming, leave], applied: remaining };
}

/** An entity's write is told of before its links are filled in, so they are worked out when read. */
function withLinks(write: EntityWrite, toBase: (shown: Change[]) => Change[]): EntityWrite {
  return {
    ...write,
    get links() {
      return toBase(write.links);
    },
  };
}

/** The links that the base has where these writes have displaced them, each as its removal. */
function baseLinksAmong(changes: readonly Change[], applied: readonly Write[]): Change[] {
  return changes.flatMap((change) => {
    const isFirst = change.target && change === firstDisplacement(change, changes);
    const old = isFirst && !isSpawned(change.entity, applied) && partBefore(change);
    return old ? asRemoval(change, old) : [];
  });
}

/** A value that has gone for good still gets its base fields back, in case an undo returns it. */
function onceValueIsGone(change: Change): Change[] {
  return change.edits || change.items ? [{ ...change, isAfterRemoval: true }] : [];
}

function firstDisplacement(slot: Slot, writes: readonly Write[]): Change | undefined {
  return writes.find((write): write is Change => isDisplacement(write) && isSameSlot(write, slot));
}

function isSpawned(entity: Entity | undefined, applied: readonly Write[]): boolean {
  return applied.some((write) => write.op === 'enter' && write.entity === entity);
}

function isHeld({ entity, kind, target }: Change): boolean {
  return presentPart(entity, kind, target) !== undefined;
}

function partOf({ kind, value }: Part): Part {
  return { kind, value };
}
