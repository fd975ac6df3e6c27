import { DisposeBag, type Entity, type Loop, type World } from '../../index';
import type { WorldInternals } from '../../internal';
import { el, setText, type Pane } from './dom';
import { entitiesPane } from './entities-pane';
import { logPane } from './log-pane';
import { queriesPane } from './queries-pane';
import { systemsPane } from './systems-pane';

const REFRESH_MS = 200;

export interface PanelSettings {
  readonly loop: Loop | undefined;
  readonly logSeconds: number;
  readonly close: () => void;
}

/** Builds the open panel inside `root`. Disposing the result removes it, and all that it listens to. */
export function openPanel(
  root: ParentNode,
  world: World,
  record: WorldInternals,
  { loop, logSeconds, close }: PanelSettings,
): DisposeBag {
  const bag = new DisposeBag();
  const entities = entitiesPane(world, record, bag);
  const select = (entity: Entity): void => {
    show('Entities');
    entities.select(entity);
  };
  const panes: Record<string, Pane> = {
    Entities: entities,
    Queries: queriesPane(record),
    Systems: systemsPane(world, bag),
    Log: logPane(record, bag, logSeconds, select),
  };
  let pane: Pane = entities;

  const tabs = Object.keys(panes).map((name) =>
    el('button', { role: 'tab', onclick: () => show(name) }, name),
  );
  const status = el('span', { className: 'dim status' });
  const pause = el('button', {
    onclick: () => act(() => (loop!.status === 'paused' ? loop!.resume() : loop!.pause())),
  });
  const step = el('button', { onclick: () => act(() => loop!.pause().step()) }, 'Step');
  const closer = el('button', { ariaLabel: 'Close the inspector', onclick: close }, '×');
  const header = el(
    'header',
    {},
    el('nav', { role: 'tablist' }, ...tabs),
    status,
    ...(loop ? [pause, step] : []),
    closer,
  );
  const body = el('main');
  const element = el('aside', { ariaLabel: 'rx-world inspector' }, header, body);

  function show(name: string): void {
    pane = panes[name];
    for (const tab of tabs) tab.ariaSelected = String(tab.textContent === name);
    body.replaceChildren(pane.element);
    refresh();
  }

  function act(action: () => unknown): void {
    action();
    refresh();
  }

  function refresh(): void {
    const fps = loop?.status === 'running' ? ` · ${Math.round(loop.fps)} fps` : '';
    setText(
      status,
      `${world.size.toLocaleString('en')} entities · frame ${world.time.frame}${fps}`,
    );
    setText(pause, loop?.status === 'paused' ? 'Resume' : 'Pause');
    try {
      pane.refresh();
    } catch (error) {
      // A component's getter threw. The other entities and tabs can still be looked at.
      setText(status, String(error));
    }
  }

  const timer = setInterval(refresh, REFRESH_MS);
  root.append(element);
  bag.add(() => clearInterval(timer));
  bag.add(() => element.remove());
  show('Entities');
  return bag;
}
