import { LinkedList, type ListNode } from './linked-list';

/**
 * A function that is called in the middle of a write. It takes a note or queues a value. It never
 * writes, throws or calls a subscriber.
 */
export type Listener<T> = (value: T) => void;

export type RemoveListener = () => void;

interface ListenerNode<L> extends ListNode<ListenerNode<L>> {
  readonly listener: L;
}

/** Listeners in order of adding. Adding and removing take constant time, however many there are. */
export class ListenerList<L> extends LinkedList<ListenerNode<L>> implements Iterable<L> {
  get isEmpty(): boolean {
    return this.first === undefined;
  }

  /** Returns the function that removes the listener. Calling that again does nothing. */
  add(listener: L): RemoveListener {
    let node: ListenerNode<L> | undefined = { listener, previous: undefined, next: undefined };
    this.insertBefore(node, undefined);
    return () => {
      if (node) this.remove(node);
      node = undefined;
    };
  }

  /** Calls each listener. A listener may remove itself meanwhile, but no other. */
  notify<T>(this: ListenerList<Listener<T>>, value: T): void {
    for (let node = this.first; node !== undefined;) {
      const { listener, next } = node;
      listener(value);
      node = next;
    }
  }

  /** Iterates over a copy, so listeners may come and go meanwhile. */
  [Symbol.iterator](): Iterator<L> {
    const listeners: L[] = [];
    for (let node = this.first; node; node = node.next) listeners.push(node.listener);
    return listeners.values();
  }
}

/** For a list that is short, and is read often. Returns the function that takes the item out again. */
export function addToArray<T>(items: T[], item: T): RemoveListener {
  items.push(item);
  return () => {
    const index = items.indexOf(item);
    if (index >= 0) items.splice(index, 1);
  };
}
