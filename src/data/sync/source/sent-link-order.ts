import type { Entity } from '../../../index';
import { LinkedList, type ListNode } from '../../../internal';
import type { IdOf, RegisteredType } from '../../codec';
import { keptTargets, nextShared, pairOf } from '../links';
import type { SourceRun } from '../patch';
import type { Selection } from './options';

interface SourceNode extends ListNode<SourceNode> {
  readonly source: Entity;
}

/** The sources of one target, in the order in which they were sent. */
class SentSources {
  readonly #list = new LinkedList<SourceNode>();
  readonly #nodes = new Map<Entity, SourceNode>();

  constructor(
    readonly relation: RegisteredType,
    readonly target: Entity,
  ) {}

  get size(): number {
    return this.#nodes.size;
  }

  /** Whether `source` comes just before `next`. Without `next`, whether `source` is last. */
  isBefore(source: Entity, next: Entity | undefined): boolean {
    const node = this.#nodes.get(source);
    return node !== undefined && node.next?.source === next;
  }

  /** Adds or moves `source` to just before `next`, or to the end. */
  moveBefore(source: Entity, next: Entity | undefined): void {
    this.delete(source);
    const node: SourceNode = { source, previous: undefined, next: undefined };
    this.#nodes.set(source, node);
    this.#list.insertBefore(node, next && this.#nodes.get(next));
  }

  delete(source: Entity): void {
    const node = this.#nodes.get(source);
    if (!node) return;
    this.#list.remove(node);
    this.#nodes.delete(source);
  }
}

/** The order of links that one subscriber has been sent. A move takes constant time. */
export class SentLinkOrder {
  readonly #idOf: IdOf;
  readonly #isDenied: Selection['isDenied'];
  readonly #listsByRelation = new Map<RegisteredType, Map<Entity, SentSources>>();
  /** The sources that may have moved. All others have kept their order among themselves. */
  readonly #dirtySources = new Map<SentSources, Set<Entity>>();

  constructor(idOf: IdOf, isDenied: Selection['isDenied']) {
    this.#idOf = idOf;
    this.#isDenied = isDenied;
  }

  /** Notes that a source's links were written: which targets the source had, and which it has. */
  relink(
    source: Entity,
    relation: RegisteredType,
    before: readonly Entity[],
    after: readonly Entity[],
  ): void {
    const kept = keptTargets(before, after);
    for (const target of before) {
      if (!kept.has(target)) this.#dirtyListOf(relation, target).delete(source);
    }
    for (const target of after) {
      const list = this.#dirtyListOf(relation, target);
      this.#dirtySources.get(list)!.add(source);
    }
  }

  /** Brings the sent order up to date with the world, and returns the runs that a replica must move. */
  take(): SourceRun[] {
    const runs: SourceRun[] = [];
    for (const [list, sources] of this.#dirtySources) {
      this.#reorder(list, sources, runs);
      if (list.size === 0) this.#listsByRelation.get(list.relation)!.delete(list.target);
    }
    this.#dirtySources.clear();
    return runs;
  }

  /** Finds or makes the list of a target's sources, and has the next `take` visit that list. */
  #dirtyListOf(relation: RegisteredType, target: Entity): SentSources {
    const byTarget = this.#listsByRelation.get(relation) ?? new Map<Entity, SentSources>();
    const list = byTarget.get(target) ?? new SentSources(relation, target);
    byTarget.set(target, list);
    this.#listsByRelation.set(relation, byTarget);
    if (!this.#dirtySources.has(list)) this.#dirtySources.set(list, new Set());
    return list;
  }

  /**
   * Moves each run of consecutive dirty sources, from its end, to before its anchor: the clean source
   * that follows the run, or the end of the list. Appends the runs that did move to `runs`.
   */
  #reorder(list: SentSources, dirty: ReadonlySet<Entity>, runs: SourceRun[]): void {
    const idOf = this.#idOf;
    const pair = pairOf(list.relation, list.target);
    const isShown = (entity: Entity): boolean =>
      idOf(entity) !== undefined && !this.#isDenied?.(list.relation, entity);
    const dirtySourceBefore = new Map<Entity | undefined, Entity>();
    for (const source of dirty) dirtySourceBefore.set(nextShared(source, pair, isShown), source);

    for (const anchor of dirtySourceBefore.keys()) {
      if (anchor && dirty.has(anchor)) continue;
      const sources: (number | string)[] = [];
      let hasMoved = false;
      let next = anchor;
      while (dirtySourceBefore.has(next)) {
        const source = dirtySourceBefore.get(next)!;
        if (!list.isBefore(source, next)) {
          list.moveBefore(source, next);
          hasMoved = true;
        }
        sources.push(idOf(source)!);
        next = source;
      }
      if (!hasMoved || list.size === 1) continue;
      runs.push({
        relation: list.relation.name,
        target: idOf(list.target)!,
        sources: sources.reverse(),
        before: anchor ? idOf(anchor)! : null,
      });
    }
  }
}
