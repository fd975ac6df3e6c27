import { andThen, orElse, type Eventual } from './eventual';
import { randomKey } from './entity-keys';
import { announceSave } from './page';
import { isSameText, type Slot } from './slot';

/** Writes to a slot, but never over a text that this autosave has not seen. */
export class StoredText {
  /** Tells this autosave's announcements from those of others. */
  readonly id = randomKey();
  /** What the slot held when it was last restored or written. */
  seen: string | undefined;
  readonly #slot: Slot;
  /** The text of a write that is under way or has failed. The slot may hold it. */
  #attempted: string | undefined;
  #hasConflictCopy = false;

  constructor(slot: Slot) {
    this.#slot = slot;
  }

  /** The texts that the slot may hold, unless someone else has written. */
  get #possibleTexts(): string[] {
    return [this.seen, this.#attempted].filter((text) => text !== undefined);
  }

  /** Whether a text from the slot holds someone else's work. */
  isUnseen(text: string): boolean {
    return text !== this.#attempted && !isSameText(text, this.seen);
  }

  /** Notes that the world has taken a text in, or given it up. */
  accept(text: string | undefined): void {
    this.seen = text;
    this.#attempted = undefined;
    this.#slot.recovery?.prepare(this.#possibleTexts);
  }

  /** Writes a text. If the slot holds unseen work, gives that instead. */
  replace(text: string): Eventual<string | undefined> {
    const previousAttempt = this.#attempted;
    this.#attempted = text;
    this.#slot.recovery?.prepare(this.#possibleTexts);
    const mayReplace = (stored: string) => stored === previousAttempt || !this.isUnseen(stored);
    return andThen(this.#slot.replace(text, mayReplace), (theirs) => {
      if (theirs === undefined) this.#noteWrite(text);
      return theirs;
    });
  }

  /** Writes a text over whatever the slot holds. */
  overwrite(text: string): Eventual<undefined> {
    return andThen(this.#slot.write(text), () => void this.#noteWrite(text));
  }

  remove(): Eventual<void> {
    return andThen(this.#slot.remove(), () => this.#noteWrite(undefined));
  }

  /** Stores a text where a closing page cannot lose it, if the storage needs that. */
  keepForRecovery(text: string): void {
    this.#slot.recovery?.keep(text, this.#possibleTexts);
  }

  /** Stores the text that lost a conflict beside the text that won. */
  keepConflictCopy(ours: string, theirs: string): Eventual<unknown> {
    const copy = this.#slot.conflictSlot();
    return andThen(copy.read(), (found) => {
      // A storage that ignores its keys, such as a single file, has no second place.
      if (found === theirs) return undefined;
      this.#hasConflictCopy = true;
      return copy.write(ours);
    });
  }

  /** A copy that cannot be removed does no harm, so a failure is ignored. */
  removeConflictCopy(): Eventual<unknown> {
    if (!this.#hasConflictCopy) return undefined;
    this.#hasConflictCopy = false;
    return orElse(
      () => this.#slot.conflictSlot().remove(),
      () => undefined,
    );
  }

  #noteWrite(text: string | undefined): void {
    this.accept(text);
    announceSave(this.#slot.key, this.id);
  }
}
