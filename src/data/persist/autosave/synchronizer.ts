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
  /** Called after a save has been restored, when no change waits to be written. */
  readonly onRestored: () => void;
  /** Called when the status may have changed. */
  readonly onStatusChange: () => void;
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
  /** The world's text when it last had no unsaved changes. Subscribers' reactions to a restore do not count as changes. */
  #uneditedText: string | undefined;
  /** The newest text that is on its way to the slot. */
  #outgoingText: string | undefined;
  /** Counts restores, so that a queued write can see that its text is out of date. */
  #restoreCount = 0;
  /** Whether the world failed to serialize. A successful write of an older text does not clear that problem. */
  #isUnsavable = false;
  /** Whether the page may close, so that each outgoing text is also kept for recovery. */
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
    return this.#savedText === this.#uneditedText;
  }

  /** Whether the world holds changes that the storage lacks, direct writes included. */
  get hasUnsavedChanges(): boolean {
    if (this.isWriting && !this.#isCleared) return true;
    const text = this.#trySerialize();
    return text === undefined || text !== this.#uneditedText;
  }

  /** Restores the world for the first time. */
  open(): MaybePromise<RestoreResult> {
    const { slot, part, changes, isStopped } = this.#setup;
    const { revision } = changes;
    const restore = (text: string | undefined): RestoreResult => {
      if (isStopped()) return 'off';
      if (text === undefined) {
        if (part.isEmpty) this.#markSaved(this.#trySerialize());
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

  /** Serializes the world at once, and resolves to whether that text, or a newer text, was stored. */
  write({ overwrites = false } = {}): Promise<boolean> {
    const text = this.#serializeOrReport();
    if (text === undefined) return Promise.resolve(false);
    const restoreCount = this.#restoreCount;
    this.#isCleared = false;
    if (text !== this.#savedText || this.isWriting || overwrites) this.#outgoingText = text;
    const send = (): MaybePromise<boolean> => {
      if (restoreCount !== this.#restoreCount) return !this.problem;
      if (overwrites) return andThen(this.stored.overwrite(text), () => this.#finishWrite(text));
      if (this.problem?.state === 'unreadable') return false;
      return text === this.#savedText && !this.problem
        ? this.#verifyStillStored(text)
        : this.#send(text);
    };
    const run = () =>
      andThen(this.#reportingFailure(send), (isStored) => {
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

  /** Restores a save that another tab may have made. If the world has unsaved changes, calls `onConflict` instead. */
  loadOtherSave(onConflict: () => void): void {
    const compare = (text: string | undefined): boolean => {
      if (this.#setup.isStopped() || this.problem?.state === 'unreadable') return false;
      if (text === undefined) {
        this.#handleEmptySlot();
        return true;
      }
      if (!this.stored.isUnseen(text)) return true;
      if (!this.hasUnsavedChanges) return this.#restore(text);
      onConflict();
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

  /** Restores the stored save over the world's unsaved changes. */
  reload(): Promise<boolean> {
    const restore = (text: string | undefined): MaybePromise<boolean> => {
      if (this.#setup.isStopped()) return false;
      if (text === undefined) {
        this.#handleEmptySlot();
        this.problem = undefined;
        return false;
      }
      if (!this.#restore(text)) return false;
      return andThen(this.stored.removeConflictCopy(), () => true);
    };
    const run = () =>
      orElse(
        () => andThen(this.#setup.slot.read(), restore),
        (error) => this.report({ state: 'unreadable', error, text: undefined }),
      );
    return this.#queue.add({ name: 'reload', run });
  }

  /** Removes the save. The world as it is now counts as having no unsaved changes. */
  clear(): Promise<boolean> {
    const text = this.#trySerialize();
    this.#isCleared = true;
    this.#uneditedText = text;
    this.#setup.slot.recovery?.discard();
    const finish = (): MaybePromise<boolean> => {
      this.#savedText = undefined;
      this.#uneditedText = text;
      this.problem = undefined;
      return andThen(this.stored.removeConflictCopy(), () => true);
    };
    const run = () => this.#reportingFailure(() => andThen(this.stored.remove(), finish));
    return this.#queue.add({ name: 'clear', run });
  }

  /** Makes a problem the status and warns of it. Returns `false`, the result of a failed task. */
  report(problem: Problem): false {
    this.problem = problem;
    warnOfProblem(this.#setup.slot.key, problem);
    return false;
  }

  #reportingFailure(task: () => MaybePromise<boolean>): MaybePromise<boolean> {
    return orElse(task, (error) => this.report(writeFailure(error)));
  }

  /** Checks that a text which was stored earlier is still in the slot, and writes it again if the slot is empty. */
  #verifyStillStored(text: string): MaybePromise<boolean> {
    return andThen(this.#setup.slot.read(), (stored) => {
      if (stored !== undefined && this.stored.isUnseen(stored))
        return this.#handleOtherSave(text, stored);
      const isRemoved = stored === undefined && this.stored.seen !== undefined;
      return isRemoved ? this.#send(text) : this.#finishWrite(text);
    });
  }

  #send(text: string): MaybePromise<boolean> {
    return andThen(this.stored.replace(text), (theirs) =>
      theirs === undefined ? this.#finishWrite(text) : this.#handleOtherSave(text, theirs),
    );
  }

  #finishWrite(text: string): MaybePromise<boolean> {
    this.#markSaved(text);
    if (!this.#isUnsavable) this.problem = undefined;
    return andThen(this.stored.removeConflictCopy(), () => true);
  }

  /** A write found another tab's save in the slot. Restores that save if the world is unedited, or reports a conflict. */
  #handleOtherSave(ours: string, theirs: string): MaybePromise<boolean> {
    if (ours === this.#uneditedText) {
      const isUnchanged = !this.#setup.isStopped() && this.#trySerialize() === ours;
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
        this.#markSaved(this.#trySerialize());
        if (hasNewResources) this.#savedText = undefined;
        restoredRevision = changes.revision;
        changes.markSaved();
      });
    } catch (error) {
      return this.report({ state: 'unreadable', error, text });
    }
    if (changes.revision !== restoredRevision || this.#uneditedText === undefined)
      this.#uneditedText = this.#serializeOrReport();
    this.#setup.onRestored();
    return true;
  }

  #handleEmptySlot(): void {
    if (this.stored.seen !== undefined) this.#savedText = undefined;
    this.stored.accept(undefined);
  }

  #markSaved(text: string | undefined): void {
    this.#savedText = text;
    this.#uneditedText = text;
  }

  /** The world's text. If the world cannot be saved, reports that. */
  #serializeOrReport(): string | undefined {
    try {
      const text = this.#setup.part.save();
      this.#isUnsavable = false;
      return text;
    } catch (error) {
      this.#isUnsavable = true;
      if (this.problem?.state !== 'unreadable') this.report({ state: 'failed', error });
      this.#setup.onStatusChange();
      return undefined;
    }
  }

  /** The world's text, unless the world cannot be saved. */
  #trySerialize(): string | undefined {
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
    this.#setup.onStatusChange();
  }
}
