import { of, repeat, takeWhile, type Observable } from 'rxjs';
import { Quaternion, Vector3 } from 'three';
import {
  atPhase,
  type DisposeBag,
  type Entity,
  type Phase,
  type Term,
  type World,
} from '../../index';
import { FIELDS, Transform } from './components';

const STRIDE = 10;

/** The transforms of a query's members at one moment, ten numbers each. */
class Snapshot {
  readonly entities: Entity[] = [];
  numbers = new Float64Array(0);
  #rows: Map<Entity, number> | undefined;

  take(world: World, terms: readonly Term[]): void {
    const query = world.query(Transform, ...terms);
    if (this.numbers.length < query.size * STRIDE)
      this.numbers = new Float64Array(query.size * STRIDE * 2);
    const { numbers, entities: listed } = this;
    let count = 0;
    query.eachChunk(({ start, end, entities }, store) => {
      FIELDS.forEach((field, offset) => {
        const cells = (store as Record<string, Float64Array>)[field];
        for (let i = start, at = count * STRIDE + offset; i < end; i++, at += STRIDE)
          numbers[at] = cells[i];
      });
      for (let i = start; i < end; i++) listed[count++] = entities[i];
    });
    listed.length = count;
    this.#rows = undefined;
  }

  /** Where an entity's numbers start, or -1. Unless members came or went, the guess is right. */
  find(entity: Entity, guess: number): number {
    if (this.entities[guess] === entity) return guess * STRIDE;
    this.#rows ??= new Map(this.entities.map((member, row) => [member, row * STRIDE]));
    return this.#rows.get(entity) ?? -1;
  }
}

export type PoseVisit = (
  entity: Entity,
  position: Vector3,
  rotation: Quaternion,
  scale: Vector3,
  row: number,
) => void;

/**
 * Gives the pose to draw for each entity with a `Transform` and some terms. What the last fixed step
 * moved is drawn `alpha` of the way through that move; what was moved since is drawn where it is.
 */
export class Poses {
  readonly #world: World;
  readonly #terms: readonly Term[];
  readonly #before = new Snapshot();
  readonly #after = new Snapshot();
  readonly #now = new Snapshot();

  constructor(world: World, terms: readonly Term[], bag: DisposeBag, interpolate: boolean) {
    this.#world = world;
    this.#terms = terms;
    if (!interpolate) return;
    let hasStepped = false;
    bag.add(
      starts(world, 'fixed').subscribe(() => {
        hasStepped = true;
        this.#before.take(world, terms);
      }),
    );
    bag.add(
      starts(world, 'update').subscribe(() => {
        if (hasStepped) this.#after.take(world, terms);
        hasStepped = false;
      }),
    );
  }

  /** The entities of the last `each`, by row. */
  get entities(): readonly Entity[] {
    return this.#now.entities;
  }

  each(visit: PoseVisit): void {
    this.#now.take(this.#world, this.#terms);
    const { alpha } = this.#world.time;
    const { entities, numbers } = this.#now;
    const [before, after] = [this.#before, this.#after];
    const [position, scale, other] = [new Vector3(), new Vector3(), new Vector3()];
    const [rotation, otherRotation] = [new Quaternion(), new Quaternion()];
    for (let row = 0; row < entities.length; row++) {
      const at = row * STRIDE;
      position.fromArray(numbers, at);
      rotation.fromArray(numbers, at + 3);
      scale.fromArray(numbers, at + 7);
      const from = before.find(entities[row], row);
      const to = from < 0 ? -1 : after.find(entities[row], row);
      if (
        to >= 0 &&
        isSame(numbers, at, after.numbers, to) &&
        !isSame(numbers, at, before.numbers, from)
      ) {
        position.lerp(other.fromArray(before.numbers, from), 1 - alpha);
        rotation.slerp(otherRotation.fromArray(before.numbers, from + 3), 1 - alpha);
        scale.lerp(other.fromArray(before.numbers, from + 7), 1 - alpha);
      }
      visit(entities[row], position, rotation, scale, row);
    }
  }
}

function isSame(a: Float64Array, atA: number, b: Float64Array, atB: number): boolean {
  for (let i = 0; i < STRIDE; i++) if (a[atA + i] !== b[atB + i]) return false;
  return true;
}

/** Emits as a phase begins, before any of its systems. */
function starts(world: World, phase: Phase): Observable<unknown> {
  return of(0).pipe(
    atPhase(world, phase),
    repeat(),
    takeWhile(() => !world.isDisposed),
  );
}
