import { andThen, orElse, type MaybePromise } from './maybe-promise';
import { randomKey } from './entity-keys';
import { announceSave } from './page';
import { isSameText, type Slot } from './slot';

/** Writes to a slot, but never over a text that this autosave has not seen. */
export class StoredText {
  /** Marks this autosave's messages to other tabs, so that it can ignore its own. */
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

  /** Marks a text as seen, so that a write may replace it: it was restored, written or given up. */
  accept(text: string | undefined): void {
    this.seen = text;
    this.#attempted = undefined;
    this.#slot.recovery?.prepare(this.#possibleTexts);
  }

  /** Writes a text. If the slot holds an unseen text, writes nothing and gives the unseen text. */
  replace(text: string): MaybePromise<string | undefined> {
    const previousAttempt = this.#attempted;
    this.#attempted = text;
    this.#slot.recovery?.prepare(this.#possibleTexts);
    const mayReplace = (stored: string) => stored === previousAttempt || !this.isUnseen(stored);
    return andThen(this.#slot.replace(text, mayReplace), (theirs) => {
      if (theirs === undefined) this.#afterWrite(text);
      return theirs;
    });
  }

  /** Writes a text over whatever the slot holds. */
  overwrite(text: string): MaybePromise<void> {
    return andThen(this.#slot.write(text), () => this.#afterWrite(text));
  }

  remove(): MaybePromise<void> {
    return andThen(this.#slot.remove(), () => this.#afterWrite(undefined));
  }

  /** Stores a text where a closing page cannot lose it, if the storage needs that. */
  keepForRecovery(text: string): void {
    this.#slot.recovery?.keep(text, this.#possibleTexts);
  }

  /** Stores the text that lost a conflict beside the text that won. */
  keepConflictCopy(ours: string, theirs: string): MaybePromise<unknown> {
    const copy = this.#slot.conflictSlot();
    return andThen(copy.read(), (found) => {
      // A storage that ignores its keys, such as a single file, has no second place.
      if (found === theirs) return undefined;
      this.#hasConflictCopy = true;
      return copy.write(ours);
    });
  }

  /** A copy that cannot be removed does no harm, so a failure is ignored. */
  removeConflictCopy(): MaybePromise<unknown> {
    if (!this.#hasConflictCopy) return undefined;
    this.#hasConflictCopy = false;
    return orElse(
      () => this.#slot.conflictSlot().remove(),
      () => undefined,
    );
  }

  #afterWrite(text: string | undefined): void {
    this.accept(text);
    announceSave(this.#slot.key, this.id);
  }
}
