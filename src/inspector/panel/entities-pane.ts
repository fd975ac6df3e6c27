import type { DisposeBag, Entity, World } from '../../index';
import type { WorldInternals } from '../../internal';
import { detailPane } from './detail-pane';
import { createElement, keyedRows, setText, type Pane } from './dom';
import { Search } from './search';
import { componentNames, displayName, entityName } from './text';

/** As in the style sheet. */
const ROW_HEIGHT = 24;
/** How often a search is run again, to follow the world. */
const SEARCH_AGAIN_MS = 1000;

/** The list of entities, of which only the rows in sight exist, beside the selected one's details. */
export function entitiesPane(
  world: World,
  internals: WorldInternals,
  bag: DisposeBag,
): Pane & { select(entity: Entity): void } {
  let selected = world.resources;
  let detail = detailPane(selected, internals, select);
  let searchedAt = -Infinity;
  const search = bag.add(new Search(drawList));
  const searchBox = createElement('input', {
    type: 'search',
    placeholder: 'Id, component or text',
    ariaLabel: 'Search entities',
    oninput() {
      list.scrollTop = 0;
      runSearch();
    },
  });
  const count = createElement('span', { className: 'dim count' });
  const rows = createElement('div', { className: 'rows' });
  const spacer = createElement('div', {}, rows);
  const list = createElement('div', { className: 'scroll list', onscroll: drawList }, spacer);
  const resources = createElement(
    'button',
    { onclick: () => select(world.resources) },
    'Resources',
  );

  const showRows = keyedRows<Entity>(rows, (entity) => {
    const name = createElement('span', { className: 'name' });
    const names = createElement('span', { className: 'dim' });
    const element = createElement(
      'button',
      { className: 'row', onclick: () => select(entity) },
      createElement('b', {}, entityName(entity)),
      name,
      names,
    );
    return {
      element,
      refresh() {
        setText(name, displayName(entity));
        setText(names, componentNames(entity));
        element.ariaCurrent = String(entity === selected);
      },
    };
  });

  function select(entity: Entity): void {
    selected = entity;
    const next = detailPane(entity, internals, select);
    detail.element.replaceWith(next.element);
    detail = next;
    detail.refresh();
    drawList();
  }

  function runSearch(): void {
    searchedAt = performance.now();
    search.start(internals.entities, searchBox.value);
  }

  function drawList(): void {
    const { found } = search;
    spacer.style.height = `${found.length * ROW_HEIGHT}px`;
    const first = Math.floor(list.scrollTop / ROW_HEIGHT);
    rows.style.transform = `translateY(${first * ROW_HEIGHT}px)`;
    const rowCount = Math.max(20, Math.ceil(list.clientHeight / ROW_HEIGHT) + 2);
    showRows(found.slice(first, first + rowCount));
    setText(count, found.length.toLocaleString('en'));
  }

  const side = createElement(
    'div',
    { className: 'side' },
    createElement('div', { className: 'bar' }, searchBox, count, resources),
    list,
  );
  return {
    element: createElement('div', { className: 'split' }, side, detail.element),
    select,
    refresh() {
      const isDue = !searchBox.value || performance.now() - searchedAt > SEARCH_AGAIN_MS;
      if (isDue && !search.isRunning) runSearch();
      else drawList();
      detail.refresh();
    },
  };
}
