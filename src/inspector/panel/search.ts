import type { Entity } from '../../index';
import { kindsOf } from '../../internal';
import { displayName, entityName, partsWithText } from './text';

/** How long a search may keep the page busy at a time. */
const SLICE_MS = 6;
const ENTITIES_PER_CLOCK_READ = 256;

/** Finds entities by id, name, class, component name or text in a field, a slice at a time. */
export class Search {
  /** The result of the last search that finished. */
  found: readonly Entity[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(readonly onFound: () => void) {}

  get isRunning(): boolean {
    return this.#timer !== undefined;
  }

  /** Every word of the text must occur somewhere on an entity. */
  start(entities: readonly Entity[], text: string): void {
    this.dispose();
    const words = text.toLowerCase().split(/\s+/).filter(Boolean);
    const found: Entity[] = [];
    let index = 0;
    const searchSlice = (): void => {
      const deadline = performance.now() + SLICE_MS;
      while (words.length > 0 && index < entities.length) {
        const haystack = textOf(entities[index]);
        if (words.every((word) => haystack.includes(word))) found.push(entities[index]);
        index++;
        if (index % ENTITIES_PER_CLOCK_READ === 0 && performance.now() > deadline) {
          this.#timer = setTimeout(searchSlice);
          return;
        }
      }
      this.#timer = undefined;
      this.found = words.length > 0 ? found : entities;
      this.onFound();
    };
    searchSlice();
  }

  dispose(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}

function textOf(entity: Entity): string {
  let text = `${entityName(entity)} ${displayName(entity)}`;
  for (const { name } of kindsOf(entity)) text += ` ${name}`;
  for (const { value } of partsWithText(entity)) {
    try {
      for (const field of Object.values(value)) if (typeof field === 'string') text += ` ${field}`;
    } catch {
      // A getter threw, which must not end the search of the other entities.
    }
  }
  return text.toLowerCase();
}
