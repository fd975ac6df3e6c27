import type { Entity } from '../../index';
import {
  partsOf,
  sameItems,
  typeOf,
  type EntityPart,
  type Fields,
  type WorldRecord,
} from '../../internal';
import { el, keyedRows, setText, type Pane } from './dom';
import { fieldRow } from './field-row';
import { entityName } from './text';

const MAX_SOURCES = 50;
const MAX_PARTS = 200;

/** One entity's components and links, live and editable, and the links that point at it. */
export function detailPane(
  entity: Entity,
  record: WorldRecord,
  select: (entity: Entity) => void,
): Pane {
  const title = el('h2');
  const problem = el('p', { className: 'problem', role: 'alert' });
  const body = el('div');
  const link = (other: Entity): HTMLElement =>
    el('button', { className: 'link', onclick: () => select(other) }, entityName(other));
  let sections: Pane[] = [];
  let layout: unknown[] = [];

  function partSection(part: EntityPart): Pane {
    const { kind, target } = part;
    const value = part.value as Fields;
    const write = (key: string, read: () => unknown): void => {
      try {
        entity.set(typeOf(part), { [key]: read() });
        setText(problem, '');
      } catch (error) {
        setText(problem, error instanceof Error ? error.message : String(error));
      }
    };
    const fields = el('div');
    const showFields = keyedRows<string>(fields, (key) => fieldRow(value, key, write, select));
    const heading = el('h3', {}, kind.name, ...(target ? [' → ', link(target)] : []));
    return {
      element: el('section', {}, heading, fields),
      refresh: () =>
        showFields(
          kind.hasValue ? Object.keys(value).filter((key) => !kind.symbol || key !== 'name') : [],
        ),
    };
  }

  return {
    element: el('div', { className: 'scroll detail' }, title, problem, body),
    refresh() {
      setText(title, entityName(entity) + (entity.isAlive ? '' : ' (removed)'));
      const parts = partsOf(entity).slice(0, MAX_PARTS);
      const incoming = record.linksTo(entity);
      const next = [
        ...parts.flatMap(({ value, target }) => [value, target]),
        ...incoming.map(({ sources }) => sources),
      ];
      if (!sameItems(layout, next)) {
        layout = next;
        sections = parts.map(partSection);
        const linked = incoming.map(({ name, sources }) =>
          el(
            'section',
            {},
            el('h3', {}, `${name} ← ${sources.length}`),
            ...sources.slice(0, MAX_SOURCES).map(link),
          ),
        );
        body.replaceChildren(...sections.map(({ element }) => element), ...linked);
      }
      for (const section of sections) section.refresh();
    },
  };
}
