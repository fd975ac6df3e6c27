type Child = Node | string;

/** Makes an element. Strings become text nodes, so that no value is ever read as markup. */
export function createElement<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Sets a node's text only if it differs, so that a selection in the node survives. */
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
    const previousRows = rows;
    rows = new Map(items.map((item) => [item, previousRows.get(item) ?? makeRow(item)]));
    for (const [item, { element }] of previousRows) if (!rows.has(item)) element.remove();
    [...rows.values()].forEach((row, index) => {
      // Moving a row that is in place would take the focus from it.
      if (parent.children[index] !== row.element)
        parent.insertBefore(row.element, parent.children[index] ?? null);
      row.refresh();
    });
  };
}

export function table(body: HTMLElement, ...headings: string[]): HTMLElement {
  const head = createElement(
    'thead',
    {},
    createElement('tr', {}, ...headings.map((heading) => createElement('th', {}, heading))),
  );
  return createElement('div', { className: 'scroll' }, createElement('table', {}, head, body));
}
