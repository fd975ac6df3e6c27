import { Entity } from '../../index';
import { isObject, isPlain, type Fields } from '../../internal';
import { el, setText, type Pane } from './dom';
import { preview } from './text';

/** Arrays and plain objects with no more values than this are edited as JSON. */
const MAX_JSON_VALUES = 50;

/** One field. Booleans, numbers, text and small plain data can be edited; the rest is shown. */
export function fieldRow(
  component: () => Fields,
  key: string,
  write: (key: string, read: () => unknown) => void,
  select: (entity: Entity) => void,
): Pane {
  let sort = '';
  const input = el('input', { ariaLabel: key, spellcheck: false });
  const shown = el('span', { className: 'value' });
  const link = el('button', {
    className: 'link',
    onclick: () => select(component()[key] as Entity),
  });
  input.onchange = () => write(key, () => parse(sort, input));
  input.onkeydown = (event) => event.key === 'Enter' && input.blur();
  const element = el('div', { className: 'field' }, el('span', { className: 'dim' }, key), shown);

  return {
    element,
    refresh() {
      // What is being typed stays as it is.
      if (input.type === 'text' && (input.getRootNode() as ShadowRoot).activeElement === input)
        return;
      const value = component()[key];
      sort = editorFor(value);
      const view = sort ? input : value instanceof Entity ? link : shown;
      if (element.lastChild !== view) element.lastChild!.replaceWith(view);
      if (!sort) return setText(view, preview(value));
      input.type = sort === 'boolean' ? 'checkbox' : 'text';
      input.checked = value === true;
      input.value = sort === 'json' ? JSON.stringify(value) : String(value);
    },
  };
}

/** How a value is edited, if it can be. */
function editorFor(value: unknown): string {
  // A text box drops line breaks, which JSON spells out.
  if (typeof value === 'string' && /[\n\r]/.test(value)) return 'json';
  if (/^(boolean|number|string)$/.test(typeof value)) return typeof value;
  return isSmallJson(value) ? 'json' : '';
}

function parse(sort: string, { checked, value }: HTMLInputElement): unknown {
  if (sort === 'boolean') return checked;
  if (sort === 'string') return value;
  if (sort === 'json') return JSON.parse(value);
  if (value.trim() === '' || Number.isNaN(+value)) throw new Error(`"${value}" is not a number.`);
  return +value;
}

/** Whether JSON would give the value back whole. The limit also ends a cycle. */
function isSmallJson(value: unknown): boolean {
  const values = [value];
  for (const item of values) {
    if (item === null || /^(boolean|string)$/.test(typeof item) || Number.isFinite(item)) continue;
    if (!isObject(item) || !(Array.isArray(item) || isPlain(item))) return false;
    if (values.length + ((item as unknown[]).length ?? Object.keys(item).length) > MAX_JSON_VALUES)
      return false;
    values.push(...(Object.values(item) as unknown[]));
  }
  return true;
}
