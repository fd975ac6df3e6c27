import type { Entity } from '../entity/entity';

/** One link from a source to a target. It is also a node in the target's list of sources. */
export class Link {
  source!: Entity;
  previous: Link | undefined;
  next: Link | undefined;

  constructor(
    readonly target: Entity,
    public data: object,
  ) {}
}

/** The links of one relation from one source, by target. This is what the source's slot holds. */
export type Outgoing = Map<Entity, Link>;

/** The links of one relation to one target, in an order that can be edited in constant time. */
export class Incoming {
  first: Link | undefined;
  #last: Link | undefined;
  #sources: Entity[] | undefined;

  /** The sources as an array that never changes. */
  get sources(): readonly Entity[] {
    if (!this.#sources) {
      this.#sources = [];
      for (let link = this.first; link; link = link.next) this.#sources.push(link.source);
    }
    return this.#sources;
  }

  /** Puts a link before `next`, or last. */
  insert(link: Link, next?: Link): void {
    this.#join(next ? next.previous : this.#last, link);
    this.#join(link, next);
  }

  delete(link: Link): void {
    this.#join(link.previous, link.next);
    link.previous = link.next = undefined;
  }

  #join(previous: Link | undefined, next: Link | undefined): void {
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.#last = previous;
    this.#sources = undefined;
  }
}
