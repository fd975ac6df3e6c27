import type { DisposeBag, Entity, World } from '../../index';
import type { WorldInternals } from '../../internal';
import { detailPane } from './detail-pane';
import { el, keyedRows, setText, type Pane } from './dom';
import { Search } from './search';
import { componentNames, entityName } from './text';

/** As in the style sheet. */
const ROW_HEIGHT = 24;
/** How often a search is run again, to follow the world. */
const SEARCH_AGAIN_MS = 1000;

/** The list of entities, of which only the rows in sight exist, beside the selected one's details. */
export function entitiesPane(
  world: World,
  record: WorldInternals,
  bag: DisposeBag,
): Pane & { select(entity: Entity): void } {
  let selected = world.resources;
  let detail = detailPane(selected, record, select);
  let searchedAt = -Infinity;
  const search = bag.add(new Search(drawList));
  const box = el('input', {
    type: 'search',
    placeholder: 'Id, component or text',
    ariaLabel: 'Search entities',
    oninput() {
      list.scrollTop = 0;
      runSearch();
    },
  });
  const count = el('span', { className: 'dim count' });
  const rows = el('div', { className: 'rows' });
  const spacer = el('div', {}, rows);
  const list = el('div', { className: 'scroll list', onscroll: drawList }, spacer);
  const resources = el('button', { onclick: () => select(world.resources) }, 'Resources');

  const showRows = keyedRows<Entity>(rows, (entity) => {
    const names = el('span', { className: 'dim' });
    const element = el(
      'button',
      { className: 'row', onclick: () => select(entity) },
      el('b', {}, entityName(entity)),
      names,
    );
    return {
      element,
      refresh() {
        setText(names, componentNames(entity));
        element.ariaCurrent = String(entity === selected);
      },
    };
  });

  function select(entity: Entity): void {
    const next = detailPane((selected = entity), record, select);
    detail.element.replaceWith(next.element);
    (detail = next).refresh();
    drawList();
  }

  function runSearch(): void {
    searchedAt = performance.now();
    search.start(record.entities, box.value);
  }

  function drawList(): void {
    const { found } = search;
    spacer.style.height = `${found.length * ROW_HEIGHT}px`;
    const first = Math.floor(list.scrollTop / ROW_HEIGHT);
    rows.style.transform = `translateY(${first * ROW_HEIGHT}px)`;
    showRows(
      found.slice(first, first + Math.max(20, Math.ceil(list.clientHeight / ROW_HEIGHT) + 2)),
    );
    setText(count, found.length.toLocaleString('en'));
  }

  const side = el(
    'div',
    { className: 'side' },
    el('div', { className: 'bar' }, box, count, resources),
    list,
  );
  return {
    element: el('div', { className: 'split' }, side, detail.element),
    select,
    refresh() {
      const isDue = !box.value || performance.now() - searchedAt > SEARCH_AGAIN_MS;
      if (isDue && !search.isRunning) runSearch();
      else drawList();
      detail.refresh();
    },
  };
}
