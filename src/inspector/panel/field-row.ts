import { Entity } from '../../index';
import { isObject, isPlain, type Fields } from '../../internal';
import { createElement, setText, type Pane } from './dom';
import { preview } from './text';

/** Arrays and plain objects with no more values than this are edited as JSON. */
const MAX_JSON_VALUES = 50;

type Editor = 'boolean' | 'number' | 'string' | 'json';

/** One field. Booleans, numbers, text and small plain data can be edited; the rest is shown. */
export function fieldRow(
  component: () => Fields,
  key: string,
  setField: (key: string, parseValue: () => unknown) => void,
  select: (entity: Entity) => void,
): Pane {
  let editor: Editor | undefined;
  const input = createElement('input', { ariaLabel: key, spellcheck: false });
  const readOnlyText = createElement('span', { className: 'value' });
  const link = createElement('button', {
    className: 'link',
    onclick: () => select(component()[key] as Entity),
  });
  input.onchange = () => setField(key, () => parse(editor, input));
  input.onkeydown = (event) => {
    if (event.key === 'Enter') input.blur();
  };
  const element = createElement(
    'div',
    { className: 'field' },
    createElement('span', { className: 'dim' }, key),
    readOnlyText,
  );

  return {
    element,
    refresh() {
      // What is being typed stays as it is.
      if (input.type === 'text' && (input.getRootNode() as ShadowRoot).activeElement === input)
        return;
      const value = component()[key];
      editor = editorFor(value);
      const readOnlyView = value instanceof Entity ? link : readOnlyText;
      const view = editor ? input : readOnlyView;
      if (element.lastChild !== view) element.lastChild!.replaceWith(view);
      if (!editor) {
        setText(view, preview(value));
        return;
      }
      input.type = editor === 'boolean' ? 'checkbox' : 'text';
      input.checked = value === true;
      input.value = editor === 'json' ? JSON.stringify(value) : String(value);
    },
  };
}

/** How a value is edited, if it can be. */
function editorFor(value: unknown): Editor | undefined {
  // A text box drops line breaks, which JSON spells out.
  if (typeof value === 'string' && /[\n\r]/.test(value)) return 'json';
  const type = typeof value;
  if (type === 'boolean' || type === 'number' || type === 'string') return type;
  return isSmallJson(value) ? 'json' : undefined;
}

function parse(editor: Editor | undefined, { checked, value }: HTMLInputElement): unknown {
  if (editor === 'boolean') return checked;
  if (editor === 'string') return value;
  if (editor === 'json') return JSON.parse(value);
  const number = Number(value);
  if (value.trim() === '' || Number.isNaN(number)) throw new Error(`"${value}" is not a number.`);
  return number;
}

function isJsonPrimitive(value: unknown): boolean {
  return (
    value === null ||
    typeof value === 'boolean' ||
    typeof value === 'string' ||
    Number.isFinite(value)
  );
}

/** Whether JSON would give the value back whole. The limit also ends a cycle. */
function isSmallJson(value: unknown): boolean {
  const values = [value];
  for (const item of values) {
    if (isJsonPrimitive(item)) continue;
    if (!isObject(item) || !(Array.isArray(item) || isPlain(item))) return false;
    const size = (item as unknown[]).length ?? Object.keys(item).length;
    if (values.length + size > MAX_JSON_VALUES) return false;
    values.push(...(Object.values(item) as unknown[]));
  }
  return true;
}
