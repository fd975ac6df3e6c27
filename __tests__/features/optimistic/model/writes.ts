import fc from 'fast-check';
import { RxWorldError, type Entity, type World } from 'rx-world';
import { Heat, inputOf, Name, typeOf } from './schema';
import { apply, copyOf, difference, idsOf, isValid, targetOf } from './state';
import type { Effect, Fields, State } from './state';

const KINDS = ['Issue', 'Issue', 'Point', 'Heat', 'Flag', 'Likes', 'ChildOf', 'ChildOf'];
const OPS = ['set', 'set', 'set', 'update', 'add', 'add', 'add', 'remove', 'spawn', 'destroy'];

/** One call of the API. Its numbers choose among whatever there is when it runs. Values are few, so that they collide. */
export const write = fc.record({
  op: fc.constantFrom(...OPS),
  entity: fc.nat(5),
  kind: fc.constantFrom(...KINDS),
  other: fc.oneof(fc.constant(0), fc.nat(5)),
  field: fc.constantFrom('x', 'y', 'key'),
  value: fc.nat(2),
});

export type Write = typeof write extends fc.Arbitrary<infer T> ? T : never;

/** One write, for the model and for the world. */
interface Call {
  readonly effects: readonly Effect[];
  /** Whether the call says what a field should be, even if the field has that value. */
  readonly isSet?: boolean;
  run(): void;
}

let lastInstance = 0;

/** Makes writes to a world, and to a copy of the state that the world shows. */
export class Writer {
  state: State;
  readonly #start: State;
  #sets: Effect[] = [];

  constructor(
    readonly world: World,
    readonly entities: Entity[],
    readonly log: string[],
    start: State,
  ) {
    this.#start = start;
    this.state = start;
  }

  /** The net effects so far, with each `set` of a value that the field had already. */
  get effects(): Effect[] {
    const stillHolds = (set: Effect): boolean =>
      set.op === 'set' && this.state[set.id]?.[set.slot]?.fields[set.field] === set.value;
    return [...this.#sets.filter(stillHolds), ...difference(this.#start, this.state)];
  }

  /** Makes a write, unless `accepts` refuses its effects. One that breaks a rule must throw. */
  write(choice: Write, accepts: (effects: Effect[], next: State) => boolean = () => true): void {
    const call = this.#callFor(choice);
    if (!call) return;
    const next = copyOf(this.state);
    for (const effect of call.effects) apply(next, effect);
    if (
      isValid(next) &&
      !accepts(call.isSet ? [...call.effects] : difference(this.state, next), next)
    )
      return;
    this.log.push(`    ${choice.op}: ${call.effects.map(describe).join('; ')}`);
    if (!isValid(next)) return expectRefusal(call);
    call.run();
    this.state = next;
    if (call.isSet) this.#sets.push(...call.effects);
  }

  #callFor(choice: Write): Call | undefined {
    if (choice.op === 'spawn') return this.#spawn(choice);
    const id = pick(idsOf(this.state), choice.entity);
    if (id === undefined) return undefined;
    const entity = this.entities[id];
    if (choice.op === 'destroy')
      return { effects: [{ op: 'destroy', id }], run: () => entity.destroy() };
    if (choice.op === 'add') {
      const { effect, input } = this.#put(id, choice);
      return effect && { effects: [effect], run: () => entity.add(input) };
    }
    const slots = Object.keys(this.state[id]).sort();
    if (choice.op !== 'remove') return this.#edit(id, slots, choice);
    const slot = pick(slots, choice.other);
    if (!slot) return undefined;
    const run = () => entity.remove(typeOf(slot, this.entities));
    return { effects: [{ op: 'remove', id, slot }], run };
  }

  #spawn(choice: Write): Call {
    const id = this.entities.length;
    const puts = [...new Set(['Issue', choice.kind])]
      .map((kind) => this.#put(id, { ...choice, kind }))
      .filter(({ effect }) => effect);
    return {
      effects: [{ op: 'spawn', id }, ...puts.map(({ effect }) => effect!)],
      run: () =>
        this.entities.push(this.world.spawn(Name({ id }), ...puts.map((put) => put.input))),
    };
  }

  #put(id: number, { kind, entity, other, value }: Write): { effect?: Effect; input: object } {
    const isLink = kind === 'Likes' || kind === 'ChildOf';
    const target = pick(idsOf(this.state), other);
    if (isLink && target === undefined) return { input: {} };
    const slot = isLink ? `${kind} ${target}` : kind;
    const hasData = kind !== 'Flag' && kind !== 'ChildOf';
    let fields: Fields = hasData ? { x: value, y: 0 } : {};
    if (kind === 'Issue') fields = { key: entity + value, x: value };
    lastInstance++;
    const part = { instance: hasData ? lastInstance : 0, fields };
    // Adding a tag or a link without data again is no write.
    const isThere = !hasData && !!this.state[id]?.[slot];
    const effect: Effect = { op: 'put', id, slot, part };
    return { effect: isThere ? undefined : effect, input: inputOf(slot, fields, this.entities) };
  }

  #edit(id: number, slots: string[], choice: Write): Call | undefined {
    const withData = slots.filter((slot) => this.state[id][slot].instance !== 0);
    const slot = pick(withData, choice.other);
    if (!slot) return undefined;
    const field = choice.field === 'key' && slot !== 'Issue' ? 'x' : choice.field;
    const isDeletion = choice.op === 'update' && slot === 'Issue' && field === 'y';
    const number = field === 'key' ? choice.value + choice.other : choice.value;
    const value = isDeletion ? undefined : number;
    const effects: Effect[] = [{ op: 'set', id, slot, field, value }];
    const entity = this.entities[id];
    const type = typeOf(slot, this.entities);
    if (choice.op === 'set' || targetOf(slot) !== undefined)
      return { effects, isSet: true, run: () => entity.set(type, { [field]: value }) };
    const run = (): void => {
      if (slot === 'Heat') return updateHeat(entity, field as 'x' | 'y', number);
      this.world.query(type).update((member, component) => {
        if (member !== entity) return;
        if (isDeletion) Reflect.deleteProperty(component, field);
        else Object.assign(component, { [field]: value });
      });
    };
    return { effects, run };
  }
}

function describe(effect: Effect): string {
  const words = [effect.id, effect.slot];
  if (effect.op === 'put') words.push(JSON.stringify(effect.part.fields));
  if (effect.op === 'set') words.push(`${effect.field} = ${effect.value}`);
  return words.join(' ');
}

function updateHeat(entity: Entity, field: 'x' | 'y', value: number): void {
  entity.world!.query(Heat).updateChunks(({ start, end, entities }, heat) => {
    for (let i = start; i < end; i++) if (entities[i] === entity) heat[field][i] = value;
  });
}

function expectRefusal(call: Call): void {
  try {
    call.run();
  } catch (error) {
    if (error instanceof RxWorldError) return;
    throw error;
  }
  throw new Error('A write that breaks a rule was accepted');
}

export function pick<T>(items: readonly T[], choice: number): T | undefined {
  return items[choice % items.length];
}
