import type { UnsavedChanges } from './unsaved-changes';
import { andThen, orElse, type MaybePromise } from './maybe-promise';
import { isPageHidden } from './page';
import { warnOfEarlyChanges, warnOfProblem, writeFailure, type Problem } from './problems';
import type { Slot } from './slot';
import type { StoredPart } from './stored-part';
import { StoredText } from './stored-text';
import { TaskQueue } from './task-queue';
import type { RestoreResult } from './types';

interface Setup {
  readonly slot: Slot;
  readonly part: StoredPart;
  readonly changes: UnsavedChanges;
  /** Whether the autosave has stopped, after which the world is left alone. */
  readonly isStopped: () => boolean;
  /** Called when the world has taken in a save, so that no change is waiting. */
  readonly restored: () => void;
  /** Called when the status may have changed. */
  readonly changed: () => void;
}

/** Moves text between a world and its slot, in whichever direction loses no work. */
export class Synchronizer {
  /** Why the storage is behind the world, if it is. */
  problem: Problem | undefined;
  readonly stored: StoredText;
  readonly #setup: Setup;
  readonly #queue = new TaskQueue(() => this.#afterTask());
  /** The world's text when it last equalled the stored save. */
  #savedText: string | undefined;
  /** The world's text when it last had no work of its own. Reactions to a restore are not such work. */
  #cleanText: string | undefined;
  /** The newest text that is on its way to the slot. */
  #outgoingText: string | undefined;
  /** A text that was taken before a restore is out of date. */
  #restoreCount = 0;
  /** The newest text could not be made, which the success of an older one does not mend. */
  #isUnsavable = false;
  #needsRecovery = false;
  /** Whether `clear` was called after the last `write`. */
  #isCleared = false;

  constructor(setup: Setup) {
    this.#setup = setup;
    this.stored = new StoredText(setup.slot);
  }

  get isBusy(): boolean {
    return this.#queue.isBusy;
  }

  get isWriting(): boolean {
    return this.#outgoingText !== undefined;
  }

  /** Whether the slot holds a save that this autosave knows of, and that is not being removed. */
  get hasSave(): boolean {
    return this.stored.seen !== undefined && !this.#isCleared;
  }

  /** Whether the storage holds all that was last taken from the world, reactions to a restore included. */
  get isSaved(): boolean {
    return this.#savedText === this.#cleanText;
  }

  /** Whether the world holds work that the storage lacks, direct writes included. */
  get hasOwnWork(): boolean {
    if (this.isWriting && !this.#isCleared) return true;
    const text = this.#peekText();
    return text === undefined || text !== this.#cleanText;
  }

  /** Restores the world for the first time. */
  open(): MaybePromise<RestoreResult> {
    const { slot, part, changes, isStopped } = this.#setup;
    const { revision } = changes;
    const restore = (text: string | undefined): RestoreResult => {
      if (isStopped()) return 'off';
      if (text === undefined) {
        if (part.isEmpty) this.#markSaved(this.#peekText());
        return 'empty';
      }
      const hasEarlyChanges = changes.revision !== revision;
      if (!this.#restore(text)) return 'unreadable';
      if (hasEarlyChanges) warnOfEarlyChanges(slot.key);
      return 'restored';
    };
    const recovered = orElse(
      () => slot.recovery?.recover(),
      (error) => warnOfProblem(slot.key, writeFailure(error)),
    );
    return orElse(
      () => andThen(recovered, () => andThen(slot.read(), restore)),
      (error) => {
        this.report({ state: 'unreadable', error, text: undefined });
        return 'unreadable';
      },
    );
  }

  /** Takes the world's text at once, and resolves to whether it, or a newer one, was stored. */
  write({ overwrites = false } = {}): Promise<boolean> {
    const text = this.#takeText();
    if (text === undefined) return Promise.resolve(false);
    const restoreCount = this.#restoreCount;
    this.#isCleared = false;
    if (text !== this.#savedText || this.isWriting || overwrites) this.#outgoingText = text;
    const send = (): MaybePromise<boolean> => {
      if (restoreCount !== this.#restoreCount) return !this.problem;
      if (overwrites) return andThen(this.stored.overwrite(text), () => this.#succeed(text));
      if (this.problem?.state === 'unreadable') return false;
      return text === this.#savedText && !this.problem ? this.#verify(text) : this.#send(text);
    };
    const run = () =>
      andThen(this.#guard(send), (isStored) => {
        if (this.#outgoingText === text) this.#outgoingText = undefined;
        return isStored;
      });
    const result = this.#queue.add({ name: overwrites ? 'overwrite' : 'write', run });
    if (isPageHidden() || this.#needsRecovery) this.keepForRecovery();
    return result;
  }

  /** Writes over the save that the problem shows, but not over a later one. */
  overwrite(): Promise<boolean> {
    if (this.problem?.state === 'conflict') this.stored.accept(this.problem.theirs);
    return this.write({ overwrites: this.problem?.state === 'unreadable' });
  }

  /** Guards the text that is on its way, and any that follows it, against the closing of the page. */
  keepForRecovery(): void {
    if (this.#outgoingText === undefined) return;
    this.#needsRecovery = true;
    this.stored.keepForRecovery(this.#outgoingText);
  }

  /** Follows a save that another tab may have made. With work of its own, calls `conflicts` instead. */
  follow(conflicts: () => void): void {
    const compare = (text: string | undefined): boolean => {
      if (this.#setup.isStopped() || this.problem?.state === 'unreadable') return false;
      if (text === undefined) return this.#noteEmpty();
      if (!this.stored.isUnseen(text)) return true;
      if (!this.hasOwnWork) return this.#restore(text);
      conflicts();
      return false;
    };
    // A failed read loses nothing: the next write reads again, and reports its own failure.
    const run = () =>
      orElse(
        () => andThen(this.#setup.slot.read(), compare),
        () => false,
      );
    void this.#queue.add({ name: 'read', run });
  }

  /** Restores the stored save over the world's own work. */
  reload(): Promise<boolean> {
    const restore = (text: string | undefined): MaybePromise<boolean> => {
      if (this.#setup.isStopped()) return false;
      if (text !== undefined)
        return this.#restore(text) && andThen(this.stored.removeConflictCopy(), () => true);
      this.#noteEmpty();
      this.problem = undefined;
      return false;
    };
    const run = () =>
      orElse(
        () => andThen(this.#setup.slot.read(), restore),
        (error) => this.report({ state: 'unreadable', error, text: undefined }),
      );
    return this.#queue.add({ name: 'reload', run });
  }

  /** Removes the save. The world as it is now counts as having no work of its own. */
  clear(): Promise<boolean> {
    const text = this.#peekText();
    this.#isCleared = true;
    this.#cleanText = text;
    this.#setup.slot.recovery?.discard();
    const finish = (): MaybePromise<boolean> => {
      this.#savedText = undefined;
      this.#cleanText = text;
      this.problem = undefined;
      return andThen(this.stored.removeConflictCopy(), () => true);
    };
    const run = () => this.#guard(() => andThen(this.stored.remove(), finish));
    return this.#queue.add({ name: 'clear', run });
  }

  /** Makes a problem the status and warns of it. Returns `false`, as the task that met it does. */
  report(problem: Problem): false {
    this.problem = problem;
    warnOfProblem(this.#setup.slot.key, problem);
    return false;
  }

  #guard(task: () => MaybePromise<boolean>): MaybePromise<boolean> {
    return orElse(task, (error) => this.report(writeFailure(error)));
  }

  /** For a text that was stored before: checks that it still is. */
  #verify(text: string): MaybePromise<boolean> {
    return andThen(this.#setup.slot.read(), (stored) => {
      if (stored !== undefined && this.stored.isUnseen(stored)) return this.#meet(text, stored);
      const isRemoved = stored === undefined && this.stored.seen !== undefined;
      return isRemoved ? this.#send(text) : this.#succeed(text);
    });
  }

  #send(text: string): MaybePromise<boolean> {
    return andThen(this.stored.replace(text), (theirs) =>
      theirs === undefined ? this.#succeed(text) : this.#meet(text, theirs),
    );
  }

  #succeed(text: string): MaybePromise<boolean> {
    this.#markSaved(text);
    if (!this.#isUnsavable) this.problem = undefined;
    return andThen(this.stored.removeConflictCopy(), () => true);
  }

  /** Deals with unseen work that a write found in the slot. */
  #meet(ours: string, theirs: string): MaybePromise<boolean> {
    if (ours === this.#cleanText) {
      const isUnchanged = !this.#setup.isStopped() && this.#peekText() === ours;
      return isUnchanged && this.#restore(theirs);
    }
    this.report({ state: 'conflict', ours, theirs });
    const kept = orElse(
      () => this.stored.keepConflictCopy(ours, theirs),
      (error) => warnOfProblem(this.#setup.slot.key, writeFailure(error)),
    );
    return andThen(kept, () => false);
  }

  #restore(text: string): boolean {
    const { part, changes } = this.#setup;
    let restoredRevision: number | undefined;
    try {
      part.restore(text, (hasNewResources) => {
        this.#restoreCount++;
        this.#isCleared = false;
        this.stored.accept(text);
        this.problem = undefined;
        this.#outgoingText = undefined;
        this.#markSaved(this.#peekText());
        if (hasNewResources) this.#savedText = undefined;
        restoredRevision = changes.revision;
        changes.markSaved();
      });
    } catch (error) {
      return this.report({ state: 'unreadable', error, text });
    }
    if (changes.revision !== restoredRevision || this.#cleanText === undefined)
      this.#cleanText = this.#takeText();
    this.#setup.restored();
    return true;
  }

  #noteEmpty(): true {
    if (this.stored.seen !== undefined) this.#savedText = undefined;
    this.stored.accept(undefined);
    return true;
  }

  #markSaved(text: string | undefined): void {
    this.#savedText = text;
    this.#cleanText = text;
  }

  /** The world's text. If the world cannot be saved, reports that. */
  #takeText(): string | undefined {
    try {
      const text = this.#setup.part.save();
      this.#isUnsavable = false;
      return text;
    } catch (error) {
      this.#isUnsavable = true;
      if (this.problem?.state !== 'unreadable') this.report({ state: 'failed', error });
      this.#setup.changed();
      return undefined;
    }
  }

  /** The world's text, unless the world cannot be saved. */
  #peekText(): string | undefined {
    try {
      return this.#setup.part.save();
    } catch {
      return undefined;
    }
  }

  #afterTask(): void {
    const hasFailed = this.problem?.state === 'failed' || this.problem?.state === 'full';
    if (this.#needsRecovery && !this.isBusy && !hasFailed) {
      this.#needsRecovery = false;
      this.#setup.slot.recovery?.discard();
    }
    // The next task may store a text that the kept text does not know as a base.
    if (this.#needsRecovery && !this.#isCleared) this.keepForRecovery();
    this.#setup.changed();
  }
}
