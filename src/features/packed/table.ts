import type { Entity } from '../../core/entity/entity';
import type { MemberList } from '../../core/storage/member-list';
import { Block } from './block';
import type { PackedKind } from './packed-kind';

const MIN_CAPACITY = 8;
/** Arrays up to this long are not worth shrinking. */
const KEPT_CAPACITY = 4096;

/** Entities with the same packed components, that match the same chunked queries, in rows without gaps. */
export class Table {
  readonly entities: Entity[] = [];
  readonly blocks: readonly Block[];
  #capacity = 0;

  constructor(
    kinds: readonly PackedKind[],
    /** The chunked queries that all of its entities match. */
    readonly matches: readonly MemberList[],
  ) {
    this.blocks = kinds.map((kind) => new Block(kind));
    this.#resize(MIN_CAPACITY);
  }

  blockOf(type: unknown): Block | undefined {
    const { blocks } = this;
    for (let i = 0; i < blocks.length; i++) if (blocks[i].kind.type === type) return blocks[i];
    return undefined;
  }

  /** Gives an entity the next row, for the caller to fill. */
  append(entity: Entity): number {
    const row = this.entities.length;
    if (row === this.#capacity) this.#resize(row + (row >> 1));
    this.entities.push(entity);
    return row;
  }

  /** Fills a row with the last one, and returns the entity that moved, if one did. */
  removeRow(row: number): Entity | undefined {
    const { entities, blocks } = this;
    const moved = entities.pop()!;
    const last = entities.length;
    for (let i = 0; i < blocks.length; i++) {
      blocks[i].release(row);
      if (row < last) blocks[i].move(row, blocks[i], last);
    }
    if (row < last) entities[row] = moved;
    if (this.#capacity > KEPT_CAPACITY && last < this.#capacity >> 2)
      this.#resize(this.#capacity >> 1);
    return row < last ? moved : undefined;
  }

  #resize(capacity: number): void {
    this.#capacity = capacity;
    for (const block of this.blocks) block.resize(capacity, this.entities.length);
  }
}
