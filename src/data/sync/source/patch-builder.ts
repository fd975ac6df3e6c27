import type { RegisteredType } from '../../codec';
import type { WorldPatch } from '../patch';
import type { PartChange } from './encoded-part';

/** All of a patch but the data of its entities. A key with nothing to hold is left out. */
export type PatchOutline = Pick<
  WorldPatch,
  'stream' | 'sequence' | 'versions' | 'removed' | 'order'
>;

/** Collects one patch in one format. The calls about one entity follow each other. */
export interface PatchBuilder<Patch> {
  /** Begins an entity that the subscriber does not have yet. */
  addEntity(id: number, subclass: RegisteredType | undefined): void;
  /** `id` may be that of the resources. `precision` is what the part was rounded to. */
  writePart(
    id: number | string,
    registered: RegisteredType,
    change: PartChange,
    precision: number | undefined,
  ): void;
  build(outline: PatchOutline): Patch;
}

/** The key under which an entity's data holds a part. */
export function keyOfPart({ sort, name }: RegisteredType): string {
  return sort === 'entity' ? '$fields' : name;
}
