import type { Entity } from '../../core/entity/entity';
import { LinkedList } from '../../support/linked-list';
import type { RelationKind } from './relation-kind';
import type { TargetQuery } from './target-queries';

let nextSerial = 0;

/** One link from a source to a target. It is also a node in the target's list of sources. */
export class Link {
  source!: Entity;
  /** The list that the link is in, while its source is in a world. */
  incoming: Incoming | undefined;
  previous: Link | undefined;
  next: Link | undefined;
  /** While the source is in no world: the source that it is to go before when it enters. */
  nextSourceOnEnter: Entity | undefined;

  constructor(
    readonly target: Entity,
    public data: object,
    /** Orders a source's links. A link that an undo puts back has its old number. */
    readonly serial = nextSerial++,
  ) {}
}

/** The links of one relation from one source, in order of linking. This is what its slot holds. */
export class Outgoing {
  /** Most sources have one link, and need no map until they get a second. */
  #only: Link | undefined;
  #byTarget: Map<Entity, Link> | undefined;
  #highestSerial = -1;
  #isSorted = true;

  get first(): Link | undefined {
    if (!this.#isSorted) this.#sort();
    return this.#byTarget ? this.#byTarget.values().next().value : this.#only;
  }

  get(target: Entity): Link | undefined {
    return this.#only?.target === target ? this.#only : this.#byTarget?.get(target);
  }

  values(): Link[] {
    if (!this.#isSorted) this.#sort();
    return this.#only ? [this.#only] : [...(this.#byTarget?.values() ?? [])];
  }

  get isEmpty(): boolean {
    return !this.#only && !this.#byTarget?.size;
  }

  add(link: Link): void {
    if (link.serial < this.#highestSerial) this.#isSorted = false;
    else this.#highestSerial = link.serial;
    if (this.#only) this.#byTarget = new Map([[this.#only.target, this.#only]]);
    this.#only = this.#byTarget ? undefined : link;
    this.#byTarget?.set(link.target, link);
  }

  delete(link: Link): void {
    this.#only = undefined;
    this.#byTarget?.delete(link.target);
  }

  #sort(): void {
    this.#byTarget &&= new Map([...this.#byTarget].sort(([, a], [, b]) => a.serial - b.serial));
    this.#isSorted = true;
  }
}

/** The links of one relation to one target, in an order that can be edited in constant time. */
export class Incoming extends LinkedList<Link> {
  /** The queries that name this relation with this target. */
  readonly queries: TargetQuery[] = [];
  #sources: Entity[] | undefined;

  constructor(
    readonly kind: RelationKind,
    readonly target: Entity,
  ) {
    super();
  }

  /** The sources as an array that never changes. */
  get sources(): readonly Entity[] {
    if (!this.#sources) {
      this.#sources = [];
      for (let link = this.first; link; link = link.next) this.#sources.push(link.source);
    }
    return this.#sources;
  }

  override insertBefore(link: Link, next: Link | undefined): void {
    super.insertBefore(link, next);
    link.incoming = this;
    this.#sources = undefined;
  }

  override remove(link: Link): void {
    super.remove(link);
    link.incoming = undefined;
    this.#sources = undefined;
  }
}
