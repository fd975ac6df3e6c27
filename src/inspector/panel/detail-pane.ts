import type { Entity } from '../../index';
import {
  partsOf,
  typeOf,
  type EntityPart,
  type Fields,
  type Kind,
  type WorldInternals,
} from '../../internal';
import { createElement, keyedRows, setText, type Pane } from './dom';
import { fieldRow } from './field-row';
import { entityName, isCollection, preview } from './text';

const MAX_SOURCES = 50;
const MAX_COMPONENTS = 200;
const MAX_FIELDS = 200;

/** One entity's components and links, live and editable, and the links that point at it. */
export function detailPane(
  entity: Entity,
  internals: WorldInternals,
  select: (entity: Entity) => void,
): Pane {
  const title = createElement('h2');
  const problem = createElement('p', { className: 'problem', role: 'alert' });
  const componentList = createElement('div');
  const incomingList = createElement('div');
  const entityButton = (other: Entity): HTMLElement =>
    createElement('button', { className: 'link', onclick: () => select(other) }, entityName(other));
  const kindIds = new Map<Kind, number>();
  let components = new Map<string, EntityPart>();
  let incoming: ReturnType<WorldInternals['linksTo']> = [];

  /** A section's key ignores the value, so that a field keeps the focus when the value is replaced. */
  function keyOf({ kind, target }: EntityPart): string {
    if (!kindIds.has(kind)) kindIds.set(kind, kindIds.size);
    return `${kindIds.get(kind)} ${target?.id}`;
  }

  const showComponents = keyedRows<string>(componentList, (componentKey) => {
    const component = components.get(componentKey)!;
    const { kind, target } = component;
    const value = (): Fields => components.get(componentKey)!.value as Fields;
    const setField = (key: string, parseValue: () => unknown): void => {
      try {
        entity.set(typeOf(component), { [key]: parseValue() });
        setText(problem, '');
      } catch (error) {
        setText(problem, error instanceof Error ? error.message : String(error));
      }
    };
    const fields = createElement('div');
    const summary = createElement('div', { className: 'value' });
    const showFields = keyedRows<string>(fields, (key) => fieldRow(value, key, setField, select));
    const heading = createElement(
      'h3',
      {},
      kind.name,
      ...(target ? [' → ', entityButton(target)] : []),
    );
    return {
      element: createElement('section', {}, heading, fields, summary),
      refresh() {
        if (!kind.hasValue) return;
        // A Map or a Set has no keys to list, and an array may have millions.
        const isSummarized = isCollection(value()) && !((value().length as number) <= MAX_FIELDS);
        const keys = isSummarized
          ? []
          : Object.keys(value()).filter((key) => !kind.symbol || key !== 'name');
        const more = keys.length > MAX_FIELDS ? `… and ${keys.length - MAX_FIELDS} more` : '';
        setText(summary, isSummarized ? preview(value()) : more);
        showFields(keys.slice(0, MAX_FIELDS));
      },
    };
  });

  const showIncoming = keyedRows<number>(incomingList, (index) => {
    const heading = createElement('h3');
    const list = createElement('div');
    const showSources = keyedRows<Entity>(list, (source) => ({
      element: entityButton(source),
      refresh: () => undefined,
    }));
    return {
      element: createElement('section', {}, heading, list),
      refresh() {
        const { name, sources } = incoming[index];
        setText(heading, `${name} ← ${sources.length}`);
        showSources(sources.slice(0, MAX_SOURCES));
      },
    };
  });

  return {
    element: createElement(
      'div',
      { className: 'scroll detail' },
      title,
      problem,
      componentList,
      incomingList,
    ),
    refresh() {
      setText(title, entityName(entity) + (entity.isAlive ? '' : ' (removed)'));
      const shown = partsOf(entity).slice(0, MAX_COMPONENTS);
      components = new Map(shown.map((component) => [keyOf(component), component]));
      incoming = internals.linksTo(entity);
      showComponents([...components.keys()]);
      showIncoming([...incoming.keys()]);
    },
  };
}
