import { RESOURCES_ID, type EntityData, type RegisteredType } from '../../codec';
import { copyJson } from '../json';
import { FORMAT, VERSION, type WorldPatch } from '../patch';
import type { PartChange } from './encoded-part';
import { keyOfPart, type PatchBuilder, type PatchOutline } from './patch-builder';

/** Builds a JSON patch. It holds copies of the shared data, because a subscriber may edit it. */
export class JsonBuilder implements PatchBuilder<WorldPatch> {
  readonly #added: EntityData[] = [];
  readonly #changed: EntityData[] = [];
  #resources: EntityData | undefined;
  #lastEntity: EntityData | undefined;

  addEntity(id: number, subclass: RegisteredType | undefined): void {
    this.#lastEntity = subclass ? { $id: id, $class: subclass.name } : { $id: id };
    this.#added.push(this.#lastEntity);
  }

  writePart(id: number | string, registered: RegisteredType, { json }: PartChange): void {
    this.#dataOf(id)[keyOfPart(registered)] = copyJson(json);
  }

  build({ stream, sequence, versions, removed, order }: PatchOutline): WorldPatch {
    return {
      format: FORMAT,
      version: VERSION,
      stream,
      sequence,
      ...(versions && { versions }),
      ...(this.#added.length > 0 && { added: this.#added }),
      ...(this.#changed.length > 0 && { changed: this.#changed }),
      ...(removed && { removed }),
      ...(this.#resources && { resources: this.#resources }),
      ...(order && { order }),
    };
  }

  #dataOf(id: number | string): EntityData {
    if (id === RESOURCES_ID) {
      this.#resources ??= {};
      return this.#resources;
    }
    if (this.#lastEntity?.$id !== id) {
      this.#lastEntity = { $id: id };
      this.#changed.push(this.#lastEntity);
    }
    return this.#lastEntity;
  }
}
