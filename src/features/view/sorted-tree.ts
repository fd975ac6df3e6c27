/** The most items in a leaf, and the most children in a branch. */
const NODE_SIZE = 64;
/** A tree that is built whole has its nodes half full, so that the next inserts split none. */
const FILLED_SIZE = 31;
/** Building the tree again is quicker than changing more than this share of it item by item. */
const REBUILD_SHARE = 1 / 8;

/** An item knows its leaf, so that it can be found and removed even after its sort key has changed. */
export interface TreeItem {
  leaf: Leaf | undefined;
}

interface Leaf {
  readonly items: TreeItem[];
  parent: Branch | undefined;
  /** What `map` last gave for these items. */
  mapped: unknown[] | undefined;
}

interface Branch {
  readonly children: Node[];
  parent: Branch | undefined;
  /** The number of items below. */
  size: number;
  /** What `map` last gave for the items below. */
  mapped: unknown[] | undefined;
}

type Node = Leaf | Branch;

/** A B+ tree that counts its items. Inserting, removing and finding by rank take logarithmic time. */
export class SortedTree<Item extends TreeItem> {
  readonly #compare: (a: Item, b: Item) => number;
  #root: Node = createLeaf([]);

  /** `compare` is never asked about an item that is being removed. */
  constructor(compare: (a: Item, b: Item) => number) {
    this.#compare = compare;
  }

  get size(): number {
    return sizeOf(this.#root);
  }

  get first(): Item | undefined {
    return firstOf(this.#root) as Item | undefined;
  }

  get last(): Item | undefined {
    let node = this.#root;
    while ('children' in node) node = node.children[node.children.length - 1];
    return node.items.at(-1) as Item | undefined;
  }

  /** The number of items before one that is in the tree. */
  rankOf(item: Item): number {
    let node: Node = item.leaf!;
    let rank = node.items.indexOf(item);
    for (; node.parent; node = node.parent) {
      for (const sibling of node.parent.children) {
        if (sibling === node) break;
        rank += sizeOf(sibling);
      }
    }
    return rank;
  }

  /** The items with a rank from `start` up to `end`. */
  slice(start: number, end: number): Item[] {
    const items: TreeItem[] = [];
    collect(this.#root, start, end, items);
    return items as Item[];
  }

  /** Maps all items. Only nodes that changed are mapped again, so `project` must always be the same. */
  map<T>(project: (item: Item) => T): T[] {
    const mapNode = (node: Node): T[] => {
      node.mapped ??=
        'children' in node
          ? ([] as T[]).concat(...node.children.map(mapNode))
          : (node.items as Item[]).map(project);
      return node.mapped as T[];
    };
    const mapped = mapNode(this.#root);
    // The caller owns this array.
    this.#root.mapped = undefined;
    return mapped;
  }

  /**
   * Takes `removed` out and puts `inserted` in. An item that may have moved is in both. Returns a
   * rank below which nothing has changed.
   */
  apply(removed: readonly Item[], inserted: Item[]): number {
    if (removed.length + inserted.length > NODE_SIZE + this.size * REBUILD_SHARE) {
      this.#rebuild(removed, inserted);
      return 0;
    }
    let lowestRank = Infinity;
    for (const item of removed) {
      lowestRank = Math.min(lowestRank, this.rankOf(item));
      this.#remove(item);
    }
    for (const item of inserted) {
      this.#insert(item);
      lowestRank = Math.min(lowestRank, this.rankOf(item));
    }
    return lowestRank;
  }

  clear(): void {
    this.#root = createLeaf([]);
  }

  #insert(item: Item): void {
    let node = this.#root;
    while ('children' in node) {
      const { children } = node;
      node.size++;
      node.mapped = undefined;
      node = children[this.#countUpTo(item, children, firstOf, 1) - 1];
    }
    node.items.splice(
      this.#countUpTo(item, node.items, (other) => other, 0),
      0,
      item,
    );
    node.mapped = undefined;
    item.leaf = node;
    if (node.items.length > NODE_SIZE)
      this.#addSibling(node, createLeaf(node.items.splice(NODE_SIZE / 2)));
  }

  /** A binary search for how many entries do not sort after `item`. The first `low` are known not to. */
  #countUpTo<Entry>(
    item: Item,
    entries: readonly Entry[],
    itemOf: (entry: Entry) => TreeItem | undefined,
    low: number,
  ): number {
    let high = entries.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#compare(itemOf(entries[middle]) as Item, item) <= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Puts the half that was split off a node after that node. */
  #addSibling(node: Node, sibling: Node): void {
    const { parent } = node;
    if (!parent) {
      this.#root = createBranch([node, sibling]);
      return;
    }
    parent.children.splice(parent.children.indexOf(node) + 1, 0, sibling);
    sibling.parent = parent;
    if (parent.children.length <= NODE_SIZE) return;
    const half = createBranch(parent.children.splice(NODE_SIZE / 2));
    parent.size -= half.size;
    this.#addSibling(parent, half);
  }

  /** Empty nodes are dropped. Thin ones are not merged, which never makes the tree any higher. */
  #remove(item: Item): void {
    let node: Node = item.leaf!;
    node.items.splice(node.items.indexOf(item), 1);
    node.mapped = undefined;
    item.leaf = undefined;
    for (; node.parent; node = node.parent) {
      const { parent } = node;
      parent.size--;
      parent.mapped = undefined;
      if (sizeOf(node) === 0) parent.children.splice(parent.children.indexOf(node), 1);
    }
    if (this.size === 0) this.clear();
  }

  #rebuild(removed: readonly Item[], inserted: Item[]): void {
    for (const item of removed) item.leaf = undefined;
    const kept = this.slice(0, Infinity).filter((item) => item.leaf !== undefined);
    const merged: Item[] = [];
    let next = 0;
    for (const item of inserted.sort(this.#compare)) {
      const end = this.#countUpTo(item, kept, (other) => other, next);
      while (next < end) merged.push(kept[next++]);
      merged.push(item);
    }
    while (next < kept.length) merged.push(kept[next++]);
    let nodes: Node[] = inGroups(merged).map(createLeaf);
    while (nodes.length > 1) nodes = inGroups(nodes).map(createBranch);
    this.#root = nodes[0] ?? createLeaf([]);
  }
}

function createLeaf(items: TreeItem[]): Leaf {
  const leaf: Leaf = { items, parent: undefined, mapped: undefined };
  for (const item of items) item.leaf = leaf;
  return leaf;
}

function createBranch(children: Node[]): Branch {
  const branch: Branch = { children, parent: undefined, size: 0, mapped: undefined };
  for (const child of children) {
    child.parent = branch;
    branch.size += sizeOf(child);
  }
  return branch;
}

function sizeOf(node: Node): number {
  return 'children' in node ? node.size : node.items.length;
}

function firstOf(node: Node): TreeItem | undefined {
  return 'children' in node ? firstOf(node.children[0]) : node.items[0];
}

/** `start` and `end` count from the node's first item. */
function collect(node: Node, start: number, end: number, into: TreeItem[]): void {
  if (!('children' in node)) {
    const last = Math.min(end, node.items.length);
    for (let i = Math.max(start, 0); i < last; i++) into.push(node.items[i]);
    return;
  }
  let offset = 0;
  for (const child of node.children) {
    if (offset >= end) return;
    const size = sizeOf(child);
    if (offset + size > start) collect(child, start - offset, end - offset, into);
    offset += size;
  }
}

function inGroups<T>(items: readonly T[]): T[][] {
  const groups: T[][] = [];
  for (let i = 0; i < items.length; i += FILLED_SIZE) groups.push(items.slice(i, i + FILLED_SIZE));
  return groups;
}
