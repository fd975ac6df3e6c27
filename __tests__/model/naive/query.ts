import { anyOf, not, optional, type Query, type Term, type World } from 'rx-world';
import { answering, resolve, type Cell, type NaiveEntity } from './entity';
import { givesValue, typeOf, type TypeName } from './kinds';
import { fitting, linkType, rulesOf, type LinkTerm } from './links';
import type { Step } from './step';

export type TermSpec =
  readonly ['with' | 'optional', TypeName] | readonly ['not' | 'anyOf', TypeName, ...TypeName[]];

/** A query whose values are not known to the compiler. */
export type LooseQuery = Query<unknown[]>;

export function toTerm([operator, first, ...rest]: TermSpec): Term {
  const type = typeOf(first);
  if (operator === 'with') return type;
  if (operator === 'optional') return optional(type);
  return (operator === 'not' ? not : anyOf)(type, ...rest.map(typeOf));
}

/** A query that tests an entity from scratch after every step. */
export class NaiveQuery {
  readonly real: LooseQuery;
  readonly realTerms: Term[];
  /** In order of joining. Replaced, never edited. */
  members: readonly NaiveEntity[] = [];
  /** Every value that `members` has had. */
  readonly history: (readonly NaiveEntity[])[] = [];
  /** The types that give a value to `each`, in order. */
  readonly valueTypes: TypeName[];

  constructor(
    world: World,
    readonly terms: readonly TermSpec[],
    readonly link?: LinkTerm,
  ) {
    this.realTerms = [...terms.map(toTerm), ...(link ? [linkType(link)] : [])];
    this.real = world.query(...this.realTerms) as unknown as LooseQuery;
    this.valueTypes = terms
      .filter(
        ([operator, type]) => operator === 'optional' || (operator === 'with' && givesValue(type)),
      )
      .map(([, type]) => type);
  }

  matches(entity: NaiveEntity): boolean {
    const showsDisabled = this.terms.some((term) => term[0] !== 'not' && term.includes('Disabled'));
    return (
      entity.alive &&
      (showsDisabled || !entity.get('Disabled')) &&
      (!this.link || fitting(entity.links, this.link).length > 0) &&
      this.terms.every(([operator, ...types]) => {
        const found = types.some((type) => entity.get(type));
        return operator === 'optional' || (operator === 'not' ? !found : found);
      })
    );
  }

  /** Whether the link term gives a value, which comes last. */
  get hasLinkValue(): boolean {
    return !!this.link && !!rulesOf(this.link.name).data;
  }

  setMembers(members: readonly NaiveEntity[]): void {
    this.members = members;
    this.history.push(members);
  }

  cells(entity: NaiveEntity): (Cell | undefined)[] {
    const cells = this.valueTypes.map((type) => entity.get(type));
    return this.hasLinkValue ? [...cells, fitting(entity.links, this.link!)[0]?.cell] : cells;
  }

  values(entity: NaiveEntity): unknown[] {
    return this.cells(entity).map((cell) => cell?.value);
  }

  /** Every component of the entity that some term mentions. */
  mentioned(entity: NaiveEntity): Cell[] {
    return this.terms.flatMap(([, ...types]) =>
      types.flatMap((type) => answering(entity.places, type)),
    );
  }

  /** Takes in a step, and notes in it what this query should announce. */
  apply(step: Step): void {
    const { entity } = step;
    const was = this.members.includes(entity);
    if (was !== this.matches(entity)) {
      this.setMembers(
        was ? this.members.filter((other) => other !== entity) : [...this.members, entity],
      );
      step.outcomes.set(this, was ? 'removed' : 'added');
    } else if (was) {
      const verdicts = this.terms.flatMap(([operator, ...types]) =>
        operator === 'not' ? [] : types.map((type) => verdict(step, type, operator === 'anyOf')),
      );
      if (this.replacesNamedState(step)) verdicts.push('changed');
      if (this.link) verdicts.push(linkVerdict(step, this.link));
      if (verdicts.includes('changed')) step.outcomes.set(this, 'changed');
      else if (verdicts.includes('open')) step.outcomes.set(this, 'open');
    }
  }

  /** One state in place of another is a replacement, even between two types of an `anyOf`. */
  private replacesNamedState({ before, entity }: Step): boolean {
    const named = this.terms.flatMap(([operator, ...types]) => (operator === 'not' ? [] : types));
    const cells = [before.get('Mood'), entity.places.get('Mood')];
    const isNamed = (cell?: Cell) => cell?.kind.answers.some((type) => named.includes(type));
    return cells[0] !== cells[1] && cells.every(isNamed);
  }
}

/** A link other than the one that gives the value may count as a change or not. */
function linkVerdict(
  { linksBefore, entity, edit }: Step,
  term: LinkTerm,
): 'changed' | 'open' | undefined {
  const old = fitting(linksBefore, term);
  const now = fitting(entity.links, term);
  const { cell } = now[0]!;
  if (cell !== old[0]!.cell || (cell && cell === edit?.cell)) return 'changed';
  const touched =
    old.length !== now.length ||
    now.some((link) => !old.includes(link) || (edit && link.cell === edit.cell));
  return touched ? 'open' : undefined;
}

/** The contract leaves it open whether a write to a component that `get` does not give is a change. */
function verdict(step: Step, type: TypeName, inAnyOf: boolean): 'changed' | 'open' | undefined {
  const before = resolve(step.before, type);
  const after = step.entity.get(type);
  if (inAnyOf && !(before && after)) return undefined;
  if (before !== after)
    return inAnyOf && before?.kind.place !== after?.kind.place ? 'open' : 'changed';
  if (after && step.edit?.cell === after) return step.edit.open ? 'open' : 'changed';
  const old = answering(step.before, type);
  const now = answering(step.entity.places, type);
  const touched =
    old.length !== now.length ||
    now.some((cell) => cell === step.edit?.cell || !old.includes(cell));
  return touched ? 'open' : undefined;
}
