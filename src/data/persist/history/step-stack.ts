import { LinkedList, type ListNode, type RollbackScope } from '../../../internal';
import type { Step } from './history-state';

interface StepNode extends ListNode<StepNode> {
  readonly step: Step;
}

/**
 * The steps to undo or to redo, which a failed transaction puts back. It is a linked list, because
 * dropping the first item of a long array moves all the others.
 */
export class StepStack {
  readonly #scope: RollbackScope;
  /** The newest step is first. */
  #list = new LinkedList<StepNode>();
  #length = 0;

  constructor(scope: RollbackScope) {
    this.#scope = scope;
  }

  get length(): number {
    return this.#length;
  }

  push(step: Step): void {
    const node: StepNode = { step, previous: undefined, next: undefined };
    this.#insert(node, this.#list.first);
    this.#scope.onRollback(() => this.#remove(node));
  }

  /** Takes the newest step. The stack must not be empty. */
  pop(): Step {
    return this.#take(this.#list.first!);
  }

  /** The stack must not be empty. */
  dropOldest(): void {
    this.#take(this.#list.last!);
  }

  clear(): void {
    const list = this.#list;
    const length = this.#length;
    if (length === 0) return;
    this.#list = new LinkedList();
    this.#length = 0;
    this.#scope.onRollback(() => {
      this.#list = list;
      this.#length = length;
    });
  }

  #take(node: StepNode): Step {
    const { next } = node;
    this.#remove(node);
    this.#scope.onRollback(() => this.#insert(node, next));
    return node.step;
  }

  #insert(node: StepNode, before: StepNode | undefined): void {
    this.#list.insertBefore(node, before);
    this.#length++;
  }

  #remove(node: StepNode): void {
    this.#list.remove(node);
    this.#length--;
  }
}
