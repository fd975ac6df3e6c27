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
import { Transform, TRANSFORM_FIELDS } from './components';

/** A transform is ten numbers: the position, then the rotation, then the scale. */
const STRIDE = 10;
const ROTATION_OFFSET = 3;
const SCALE_OFFSET = 7;

/** The transforms of a query's members at one moment, ten numbers each. */
class Snapshot {
  readonly entities: Entity[] = [];
  numbers = new Float64Array(0);
  #offsets: Map<Entity, number> | undefined;

  capture(world: World, terms: readonly Term[]): void {
    const query = world.query(Transform, ...terms);
    if (this.numbers.length < query.size * STRIDE)
      this.numbers = new Float64Array(query.size * STRIDE * 2);
    const { numbers, entities: members } = this;
    let count = 0;
    query.eachChunk(({ start, end, entities }, store) => {
      TRANSFORM_FIELDS.forEach((field, fieldIndex) => {
        const column = (store as Record<string, Float64Array>)[field];
        const first = count * STRIDE + fieldIndex;
        for (let i = start; i < end; i++) numbers[first + (i - start) * STRIDE] = column[i];
      });
      for (let i = start; i < end; i++, count++) members[count] = entities[i];
    });
    members.length = count;
    this.#offsets = undefined;
  }

  /** Where an entity's numbers start, or -1. `likelyRow` is right unless the members have changed. */
  offsetOf(entity: Entity, likelyRow: number): number {
    if (this.entities[likelyRow] === entity) return likelyRow * STRIDE;
    this.#offsets ??= new Map(this.entities.map((member, row) => [member, row * STRIDE]));
    return this.#offsets.get(entity) ?? -1;
  }
}

export type PoseVisitor = (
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
  readonly #beforeStep = new Snapshot();
  readonly #afterStep = new Snapshot();
  readonly #current = new Snapshot();

  constructor(
    world: World,
    terms: readonly Term[],
    bag: DisposeBag,
    { interpolate }: { interpolate: boolean },
  ) {
    this.#world = world;
    this.#terms = terms;
    if (!interpolate) return;
    let hasStepped = false;
    bag.add(
      phaseStarts$(world, 'fixed').subscribe(() => {
        hasStepped = true;
        this.#beforeStep.capture(world, terms);
      }),
    );
    bag.add(
      phaseStarts$(world, 'update').subscribe(() => {
        if (hasStepped) this.#afterStep.capture(world, terms);
        hasStepped = false;
      }),
    );
  }

  /** The entities of the last `each`, by row. */
  get entities(): readonly Entity[] {
    return this.#current.entities;
  }

  each(visit: PoseVisitor): void {
    this.#current.capture(this.#world, this.#terms);
    const { alpha } = this.#world.time;
    const { entities, numbers } = this.#current;
    const before = this.#beforeStep;
    const after = this.#afterStep;
    const position = new Vector3();
    const rotation = new Quaternion();
    const scale = new Vector3();
    const otherVector = new Vector3();
    const otherRotation = new Quaternion();
    for (let row = 0; row < entities.length; row++) {
      const offset = row * STRIDE;
      position.fromArray(numbers, offset);
      rotation.fromArray(numbers, offset + ROTATION_OFFSET);
      scale.fromArray(numbers, offset + SCALE_OFFSET);
      const beforeOffset = before.offsetOf(entities[row], row);
      const afterOffset = beforeOffset < 0 ? -1 : after.offsetOf(entities[row], row);
      const wasLastMovedByStep =
        afterOffset >= 0 &&
        isSameTransform(numbers, offset, after.numbers, afterOffset) &&
        !isSameTransform(numbers, offset, before.numbers, beforeOffset);
      if (wasLastMovedByStep) {
        position.lerp(otherVector.fromArray(before.numbers, beforeOffset), 1 - alpha);
        rotation.slerp(
          otherRotation.fromArray(before.numbers, beforeOffset + ROTATION_OFFSET),
          1 - alpha,
        );
        scale.lerp(otherVector.fromArray(before.numbers, beforeOffset + SCALE_OFFSET), 1 - alpha);
      }
      visit(entities[row], position, rotation, scale, row);
    }
  }
}

function isSameTransform(
  a: Float64Array,
  offsetA: number,
  b: Float64Array,
  offsetB: number,
): boolean {
  for (let i = 0; i < STRIDE; i++) if (a[offsetA + i] !== b[offsetB + i]) return false;
  return true;
}

/** Emits as a phase begins, before any of its systems. */
function phaseStarts$(world: World, phase: Phase): Observable<unknown> {
  return of(0).pipe(
    atPhase(world, phase),
    repeat(),
    takeWhile(() => !world.isDisposed),
  );
}
