import { afterEach, beforeEach } from '@jest/globals';
import { createRequire } from 'node:module';
import { World, type Phase } from 'rx-world';

type Page = Window & typeof globalThis;
const { JSDOM } = createRequire(import.meta.url)('jsdom') as {
  JSDOM: new (html: string, options: object) => { window: Page };
};

/** A pad whose state a test can edit. */
export function fakePad(index = 0, id = 'Pad') {
  const buttons = Array.from({ length: 18 }, () => ({ value: 0, pressed: false }));
  return { index, id, connected: true, mapping: 'standard', buttons, axes: [0, 0, 0, 0, 0] };
}

export let world: World;
export let pads: (object | null)[];

/** Gives each test a global window and a world whose fixed step is one second. */
export function usePage(): void {
  beforeEach(() => {
    const { window } = new JSDOM('<body></body>', { pretendToBeVisual: true });
    Object.assign(globalThis, { window, document: window.document });
    Object.assign(window.navigator, { getGamepads: () => pads });
    pads = [null];
    world = new World({ fixedStep: 1 });
  });
  afterEach(() => {
    world.dispose();
    window.close();
    for (const name of ['window', 'document']) Reflect.deleteProperty(globalThis, name);
  });
}

export function fire(type: string, fields: object = {}, target: EventTarget = window): Event {
  const event = new window.Event(type, { bubbles: true, cancelable: true, composed: true });
  target.dispatchEvent(Object.assign(event, fields));
  return event;
}

export const down = (code: string, key = code, more = {}) =>
  fire('keydown', { code, key, ...more });
export const up = (code: string, key = code) => fire('keyup', { code, key });

export function tap(code: string): void {
  down(code);
  up(code);
}

export function point(type: string, x: number, y: number, more = {}, target?: EventTarget): void {
  const buttons = type === 'up' ? 0 : 1;
  const fields = { pointerId: 1, pointerType: 'touch', isPrimary: true, buttons, pressure: 0.5 };
  fire(`pointer${type}`, { ...fields, clientX: x, clientY: y, ...more }, target);
}

export const element = (tag = 'div') => document.body.appendChild(document.createElement(tag));

/** What a system in a phase reads, each time it runs. */
export function seenIn<T>(phase: Phase, read: () => T): T[] {
  const seen: T[] = [];
  world.addSystem(() => void seen.push(read()), { phase });
  return seen;
}
