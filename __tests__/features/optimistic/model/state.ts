/** A world as plain data, and the effects that lead from one such state to another. */

export type Fields = Readonly<Record<string, number | undefined>>;

/** A component or a link. `instance` stands for the object, which `add` replaces and `set` keeps. It is 0 without data. */
export interface Part {
  readonly instance: number;
  readonly fields: Fields;
}

/** A slot is a component's name, or a relation's name and a target, as in `Likes 3`. */
export type Parts = Record<string, Part>;

/** The parts of each entity, by the entity's id. */
export type State = Record<number, Parts>;

/** In `set`, the value `undefined` deletes the field. */
export type Effect =
  | { op: 'spawn' | 'destroy'; id: number; slot?: undefined }
  | { op: 'remove'; id: number; slot: string }
  | { op: 'put'; id: number; slot: string; part: Part }
  | { op: 'set'; id: number; slot: string; field: string; value: number | undefined };

export const idsOf = (state: State): number[] => Object.keys(state).map(Number);

export const copyOf = (state: State): State =>
  Object.fromEntries(idsOf(state).map((id) => [id, { ...state[id] }]));

export function targetOf(slot: string | undefined): number | undefined {
  const target = slot?.split(' ')[1];
  return target === undefined ? undefined : Number(target);
}

/** `ChildOf` is exclusive and acyclic, and removing a parent removes its children. */
export const isParentSlot = (slot: string | undefined): boolean => !!slot?.startsWith('ChildOf');

const parentOf = (parts: Parts): number | undefined =>
  targetOf(Object.keys(parts).find(isParentSlot));

export function withField(part: Part, field: string, value: number | undefined): Part {
  const fields = { ...part.fields, [field]: value };
  if (value === undefined) delete fields[field];
  return { ...part, fields };
}

/** Does an effect if what it needs is there. Returns whether that was a write. */
export function apply(state: State, effect: Effect): boolean {
  const parts = state[effect.id] as Parts | undefined;
  if (effect.op === 'spawn') {
    state[effect.id] ??= {};
    return !parts;
  }
  if (!parts) return false;
  if (effect.slot === undefined) {
    const children = idsOf(state).filter((id) => parentOf(state[id]) === effect.id);
    removeWithoutCascade(state, effect.id);
    for (const id of children) apply(state, { op: 'destroy', id });
    return true;
  }
  const { slot } = effect;
  if (effect.op === 'put') {
    const target = targetOf(slot);
    if (target !== undefined && !state[target]) return false;
    if (parts[slot]?.instance === 0) return false;
    if (isParentSlot(slot)) delete parts[`ChildOf ${parentOf(parts)}`];
    parts[slot] = effect.part;
    return true;
  }
  if (!parts[slot]) return false;
  if (effect.op === 'remove') return delete parts[slot];
  const differs = parts[slot].fields[effect.field] !== effect.value;
  parts[slot] = withField(parts[slot], effect.field, effect.value);
  return differs;
}

export function removeWithoutCascade(state: State, id: number): void {
  delete state[id];
  for (const parts of Object.values(state))
    for (const slot of Object.keys(parts)) if (targetOf(slot) === id) delete parts[slot];
}

/** Whether no two issues share a key, and no entity is its own ancestor. */
export function isValid(state: State): boolean {
  const keys = Object.values(state).flatMap((parts) => parts.Issue?.fields.key ?? []);
  const reachesRoot = (id: number | undefined, steps: number): boolean =>
    id === undefined || (steps > 0 && reachesRoot(parentOf(state[id]), steps - 1));
  const ids = idsOf(state);
  return new Set(keys).size === keys.length && ids.every((id) => reachesRoot(id, ids.length));
}

/** The net effects. Removals of entities come last, so that a child can leave its parent first. */
export function difference(before: State, after: State): Effect[] {
  const spawned = idsOf(after).filter((id) => !before[id]);
  const destroyed = idsOf(before).filter((id) => !after[id]);
  return [
    ...spawned.map((id): Effect => ({ op: 'spawn', id })),
    ...idsOf(after).flatMap((id) => differenceOfParts(id, before[id] ?? {}, after[id])),
    ...destroyed.map((id): Effect => ({ op: 'destroy', id })),
  ];
}

function differenceOfParts(id: number, before: Parts, after: Parts): Effect[] {
  return Object.keys({ ...before, ...after }).flatMap((slot): Effect[] => {
    const [old, part] = [before[slot], after[slot]] as (Part | undefined)[];
    if (!part) return [{ op: 'remove', id, slot }];
    if (part.instance !== old?.instance) return [{ op: 'put', id, slot, part }];
    return Object.keys({ ...old.fields, ...part.fields })
      .filter((field) => old.fields[field] !== part.fields[field])
      .map((field) => ({ op: 'set', id, slot, field, value: part.fields[field] }));
  });
}

/** What a user can read of a state. */
export type Data = Record<number, Record<string, Fields>>;

export function dataOf(state: State): Data {
  const fieldsOf = (parts: Parts) =>
    Object.fromEntries(Object.entries(parts).map(([slot, { fields }]) => [slot, fields]));
  return Object.fromEntries(idsOf(state).map((id) => [id, fieldsOf(state[id])]));
}
