import type { Entity } from '../../index';
import {
  partsOf,
  typeOf,
  type EntityPart,
  type Fields,
  type Kind,
  type WorldInternals,
} from '../../internal';
import { el, keyedRows, setText, type Pane } from './dom';
import { fieldRow } from './field-row';
import { entityName, isCollection, preview } from './text';

const MAX_SOURCES = 50;
const MAX_PARTS = 200;
const MAX_FIELDS = 200;

/** One entity's components and links, live and editable, and the links that point at it. */
export function detailPane(
  entity: Entity,
  record: WorldInternals,
  select: (entity: Entity) => void,
): Pane {
  const title = el('h2');
  const problem = el('p', { className: 'problem', role: 'alert' });
  const [own, linked] = [el('div'), el('div')];
  const link = (other: Entity): HTMLElement =>
    el('button', { className: 'link', onclick: () => select(other) }, entityName(other));
  const kindIds = new Map<Kind, number>();
  let parts = new Map<string, EntityPart>();
  let incoming: ReturnType<WorldInternals['linksTo']> = [];

  /** A section outlasts the replacing of its value, so that a field in it keeps the focus. */
  function keyOf({ kind, target }: EntityPart): string {
    if (!kindIds.has(kind)) kindIds.set(kind, kindIds.size);
    return `${kindIds.get(kind)} ${target?.id}`;
  }

  const showParts = keyedRows<string>(own, (partKey) => {
    const part = parts.get(partKey)!;
    const { kind, target } = part;
    const value = (): Fields => parts.get(partKey)!.value as Fields;
    const write = (key: string, read: () => unknown): void => {
      try {
        entity.set(typeOf(part), { [key]: read() });
        setText(problem, '');
      } catch (error) {
        setText(problem, error instanceof Error ? error.message : String(error));
      }
    };
    const [fields, summary] = [el('div'), el('div', { className: 'value' })];
    const showFields = keyedRows<string>(fields, (key) => fieldRow(value, key, write, select));
    const heading = el('h3', {}, kind.name, ...(target ? [' → ', link(target)] : []));
    return {
      element: el('section', {}, heading, fields, summary),
      refresh() {
        if (!kind.hasValue) return;
        // A Map or a Set has no keys to list, and an array may have millions.
        const isSummed = isCollection(value()) && !((value().length as number) <= MAX_FIELDS);
        const keys = isSummed
          ? []
          : Object.keys(value()).filter((key) => !kind.symbol || key !== 'name');
        const more = keys.length > MAX_FIELDS ? `… and ${keys.length - MAX_FIELDS} more` : '';
        setText(summary, isSummed ? preview(value()) : more);
        showFields(keys.slice(0, MAX_FIELDS));
      },
    };
  });

  const showIncoming = keyedRows<number>(linked, (index) => {
    const [heading, list] = [el('h3'), el('div')];
    const showSources = keyedRows<Entity>(list, (source) => ({
      element: link(source),
      refresh: () => undefined,
    }));
    return {
      element: el('section', {}, heading, list),
      refresh() {
        const { name, sources } = incoming[index];
        setText(heading, `${name} ← ${sources.length}`);
        showSources(sources.slice(0, MAX_SOURCES));
      },
    };
  });

  return {
    element: el('div', { className: 'scroll detail' }, title, problem, own, linked),
    refresh() {
      setText(title, entityName(entity) + (entity.isAlive ? '' : ' (removed)'));
      const shown = partsOf(entity).slice(0, MAX_PARTS);
      parts = new Map(shown.map((part) => [keyOf(part), part]));
      incoming = record.linksTo(entity);
      showParts([...parts.keys()]);
      showIncoming([...incoming.keys()]);
    },
  };
}
