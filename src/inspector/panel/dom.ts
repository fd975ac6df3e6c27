type Child = Node | string;

/** Makes an element. Strings become text nodes, so that no value is ever read as markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Leaves the node alone if it is right, so that a selection in it survives. */
export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** A part of the panel, which is asked to draw itself a few times a second while it shows. */
export interface Pane {
  readonly element: HTMLElement;
  refresh(): void;
}

/** Keeps one row per item in a parent, in order, and makes rows only for new items. */
export function keyedRows<Item>(
  parent: HTMLElement,
  makeRow: (item: Item) => Pane,
): (items: readonly Item[]) => void {
  let rows = new Map<Item, Pane>();
  return (items) => {
    const old = rows;
    rows = new Map(items.map((item) => [item, old.get(item) ?? makeRow(item)]));
    for (const [item, { element }] of old) if (!rows.has(item)) element.remove();
    [...rows.values()].forEach((row, index) => {
      // Moving a row that is in place would take the focus from it.
      if (parent.children[index] !== row.element)
        parent.insertBefore(row.element, parent.children[index] ?? null);
      row.refresh();
    });
  };
}

export function table(body: HTMLElement, ...headings: string[]): HTMLElement {
  const head = el('thead', {}, el('tr', {}, ...headings.map((heading) => el('th', {}, heading))));
  return el('div', { className: 'scroll' }, el('table', {}, head, body));
}
