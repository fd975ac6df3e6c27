/** An item of a `LinkedList`. The item holds its own neighbours, so it is in one list at most. */
export interface ListNode<Node> {
  previous: Node | undefined;
  next: Node | undefined;
}

/** A doubly linked list. Inserting and removing take constant time and allocate nothing. */
export class LinkedList<Node extends ListNode<Node>> {
  first: Node | undefined;
  last: Node | undefined;

  /** Puts `node`, which must be in no list, before `next`. Without `next`, the node goes last. */
  insertBefore(node: Node, next: Node | undefined): void {
    this.#join(next ? next.previous : this.last, node);
    this.#join(node, next);
  }

  /** Takes out `node`, which must be in this list. */
  remove(node: Node): void {
    this.#join(node.previous, node.next);
    node.previous = undefined;
    node.next = undefined;
  }

  #join(previous: Node | undefined, next: Node | undefined): void {
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.last = previous;
  }
}
