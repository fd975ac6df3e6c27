import { eventOrigin } from './dom';

const NON_TEXT_INPUT_TYPES = /^(button|checkbox|color|file|image|radio|range|reset|submit)$/;

/** Controls, by selector, and the keys that the browser operates them with. */
const CONTROL_KEYS: readonly (readonly [selector: string, key: RegExp])[] = [
  ['button, summary, input:not([type=range], [type=radio], [type=checkbox])', /^( |Enter)$/],
  ['a[href], area[href]', /^Enter$/],
  ['input[type=checkbox]', /^ $/],
  ['input[type=radio]', /^( |Arrow.+)$/],
  ['input[type=range]', /^(Arrow.+|Home|End|PageUp|PageDown)$/],
];

/** Whether a key goes into text. */
export function isTyping(event: KeyboardEvent): boolean {
  const element = eventOrigin(event) as HTMLInputElement & { readonly editContext?: object | null };
  if (event.isComposing || element.isContentEditable || element.editContext) return true;
  if (element.localName === 'input') return !NON_TEXT_INPUT_TYPES.test(element.type);
  return element.localName === 'textarea' || element.localName === 'select';
}

/** Whether a key operates the control that has the focus, as Space does a button. */
export function operatesControl(event: KeyboardEvent): boolean {
  const element = eventOrigin(event);
  return CONTROL_KEYS.some(([selector, key]) => key.test(event.key) && element.matches?.(selector));
}
