import type { DisposeBag, Loop, World } from '../../index';
import { checkOptions, isObject, reject, warn, WorldInternals } from '../../internal';
import { createElement } from './dom';
import { openPanel } from './panel';
import { STYLE } from './style';

/** Settings for `mountInspector`. */
export interface InspectorOptions {
  /** The loop for the Pause and Step buttons, which are absent without one. */
  readonly loop?: Loop;
  /** The element to put it in. The default is the page's body. It floats over the page either way. */
  readonly container?: Element;
  /** Whether it starts open. The default is `true`. */
  readonly open?: boolean;
  /** The seconds that a line of the log stays, or `Infinity`. The default is 10. */
  readonly logSeconds?: number;
}

/** An inspector in a page. Closed, it is a button, with no timer and no subscription to the world's changes. */
export interface Inspector extends Disposable {
  /** Whether the panel shows. */
  readonly isOpen: boolean;
  /** Shows the panel. */
  open(): void;
  /** Hides the panel, and stops all of its work. */
  close(): void;
  /** Takes it out of the page. The end of the world does this too. */
  dispose(): void;
}

/** Puts a panel in the page that shows and edits a world. Where there is no page, it does nothing. */
export function mountInspector(world: World, options: InspectorOptions = {}): Inspector {
  const internals = new WorldInternals(world, 'mount the inspector');
  if (isObject(options) || options === null)
    checkOptions('mount the inspector', options, ['loop', 'container', 'open', 'logSeconds']);
  else
    warn('SUSPECT_ARGUMENT', 'The options of mountInspector are ignored. Pass them as an object.');
  const { loop, container = globalThis.document?.body, logSeconds = 10 } = options;
  if (!(logSeconds > 0))
    reject('mount the inspector', logSeconds, 'a positive number as logSeconds');
  if (options.container !== undefined && !options.container?.appendChild)
    reject('mount the inspector', container, 'an element that exists as container');
  if (!container)
    return { isOpen: false, open() {}, close() {}, dispose() {}, [Symbol.dispose]() {} };

  const host = container.appendChild(document.createElement('rx-world-inspector'));
  const root = host.attachShadow({ mode: 'open' });
  const launcher = createElement(
    'button',
    { className: 'launcher', ariaLabel: 'Open the inspector', onclick: open },
    'Inspect',
  );
  root.append(launcher);
  addStyle(root);
  // The page's own shortcuts and controls must not act on what is meant for the panel.
  for (const type of ['keydown', 'pointerdown', 'wheel'])
    host.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
  let panel: DisposeBag | undefined;

  function open(): void {
    if (panel || lifetime.closed) return;
    launcher.hidden = true;
    panel = openPanel(root, world, internals, { loop, logSeconds, close });
  }

  function close(): void {
    panel?.dispose();
    panel = undefined;
    launcher.hidden = false;
  }

  const lifetime = internals.stream(() => undefined).subscribe();
  lifetime.add(() => {
    close();
    host.remove();
  });
  if (options.open ?? true) open();
  return {
    get isOpen() {
      return panel !== undefined;
    },
    open,
    close,
    dispose: () => lifetime.unsubscribe(),
    [Symbol.dispose]: () => lifetime.unsubscribe(),
  };
}

/** A constructed sheet passes a content security policy that forbids inline styles. */
function addStyle(root: ShadowRoot): void {
  if (!('adoptedStyleSheets' in (root as object))) {
    root.append(createElement('style', {}, STYLE));
    return;
  }
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLE);
  root.adoptedStyleSheets = [sheet];
}
