import {
  apply,
  copyOf,
  difference,
  isParentSlot,
  isValid,
  removeWithoutCascade,
  targetOf,
  withField,
  type Effect,
  type State,
} from './state';

interface Layer {
  readonly name: number;
  readonly effects: readonly Effect[];
  readonly isConfirmed?: boolean;
}

/** A base with pending changes on top. What it shows is worked out from nothing at each read. */
export class NaiveLayers {
  base: State = {};
  layers: readonly Layer[] = [];
  /** The base before each step that can be undone, and after each that can be redone. */
  steps: Record<'undo' | 'redo', readonly State[]> = { undo: [], redo: [] };

  get shown(): State {
    return this.layers.reduce((state, { effects }) => withChange(state, effects), this.base);
  }

  /** No method changes a state or a list in place, so a shallow copy is enough. */
  copy(): NaiveLayers {
    return Object.assign(new NaiveLayers(), this);
  }

  isPending(id: number): boolean {
    return this.layers.some(({ effects }) => effects.some((effect) => effect.id === id));
  }

  add(name: number, effects: readonly Effect[]): void {
    this.layers = [...this.layers, { name, effects }];
  }

  reject(name: number): void {
    this.layers = this.layers.filter((layer) => layer.name !== name);
    this.#settle();
  }

  confirm(name: number): void {
    this.layers = this.layers.map((layer) =>
      layer.name === name ? { ...layer, isConfirmed: true } : layer,
    );
    this.#settle();
  }

  /** An ordinary write removes the entities that it was seen to remove, and no others. */
  write(effects: readonly Effect[]): void {
    const base = copyOf(this.base);
    const writes = effects.filter((effect) => {
      if (effect.op !== 'destroy' || !base[effect.id]) return apply(base, effect);
      removeWithoutCascade(base, effect.id);
      return true;
    });
    this.#override(effects, this.layers.length);
    if (writes.length > 0) this.#step(base);
  }

  revertStep(from: 'undo' | 'redo'): void {
    const base = this.steps[from].at(-1);
    if (!base) return;
    const to = from === 'undo' ? 'redo' : 'undo';
    // An entity that returns has its components already, and so those override nothing.
    const isWritten = ({ id, slot }: Effect): boolean =>
      id in this.base || slot === undefined || targetOf(slot) !== undefined;
    this.#override(difference(this.base, base).filter(isWritten), this.layers.length);
    const steps = { [from]: this.steps[from].slice(0, -1), [to]: [...this.steps[to], this.base] };
    this.steps = { ...this.steps, ...steps };
    this.base = base;
  }

  /** Confirmed changes join the base as one step. One that needs an older change waits for that. */
  #settle(): void {
    let base = this.base;
    for (const { name } of this.layers.filter(({ isConfirmed }) => isConfirmed)) {
      const position = this.layers.findIndex((layer) => layer.name === name);
      const { effects } = this.layers[position];
      const older = this.layers.slice(0, position).flatMap((layer) => layer.effects);
      const unlinked = older.filter(({ op }) => op === 'remove').map(({ slot }) => targetOf(slot));
      if (effects.some(({ op, id }) => op === 'destroy' && unlinked.includes(id))) continue;
      const next = copyOf(base);
      const writes = effects.filter((effect) => apply(next, effect));
      if (!isValid(next) && position > 0) continue;
      this.layers = this.layers.filter((layer) => layer.name !== name);
      if (!isValid(next)) continue;
      this.#override(effects, position);
      if (writes.length > 0) base = next;
    }
    if (base !== this.base) this.#step(base);
  }

  #step(base: State): void {
    this.steps = { undo: [...this.steps.undo, this.base], redo: [] };
    this.base = base;
  }

  /** Makes the oldest `count` changes give way to newer effects. */
  #override(newer: readonly Effect[], count: number): void {
    const older = this.layers.slice(0, count).map((layer) => ({ ...layer }));
    for (const effect of newer) {
      for (const layer of older)
        layer.effects = layer.effects.flatMap((old) => overridden(old, effect));
      // What is added to a pending entity, or linked to one, comes and goes with that entity.
      for (const layer of older)
        if (spawnsEndOf(layer.effects, effect)) layer.effects = [...layer.effects, effect];
    }
    this.layers = [...older, ...this.layers.slice(count)];
  }
}

/** A change that would break a rule of the world is passed over whole. */
function withChange(state: State, effects: readonly Effect[]): State {
  const next = copyOf(state);
  for (const effect of effects) apply(next, effect);
  return isValid(next) ? next : state;
}

function spawnsEndOf(effects: readonly Effect[], { op, id, slot }: Effect): boolean {
  const ends = [id, targetOf(slot)];
  return op === 'put' && effects.some((old) => old.op === 'spawn' && ends.includes(old.id));
}

/** What is left of an effect once a newer one has been made for good. */
function overridden(old: Effect, newer: Effect): Effect[] {
  const takesNewParent = newer.op === 'put' && isParentSlot(newer.slot) && isParentSlot(old.slot);
  if (old.id !== newer.id || (old.slot !== newer.slot && !takesNewParent)) return [old];
  if (newer.op !== 'set') return [];
  if (old.op === 'put') return [{ ...old, part: withField(old.part, newer.field, newer.value) }];
  return old.op === 'set' && old.field === newer.field ? [] : [old];
}
