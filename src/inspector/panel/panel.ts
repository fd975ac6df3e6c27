import { DisposeBag, type Entity, type Loop, type World } from '../../index';
import type { WorldInternals } from '../../internal';
import { createElement, setText, type Pane } from './dom';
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
  internals: WorldInternals,
  { loop, logSeconds, close }: PanelSettings,
): DisposeBag {
  const bag = new DisposeBag();
  const entities = entitiesPane(world, internals, bag);
  const select = (entity: Entity): void => {
    showTab('Entities');
    entities.select(entity);
  };
  const panes: Record<string, Pane> = {
    Entities: entities,
    Queries: queriesPane(internals),
    Systems: systemsPane(world, bag),
    Log: logPane(internals, bag, logSeconds, select),
  };
  let activePane: Pane = entities;

  const tabs = Object.keys(panes).map((name) =>
    createElement('button', { role: 'tab', onclick: () => showTab(name) }, name),
  );
  const status = createElement('span', { className: 'dim status' });
  const pause = createElement('button', {
    onclick: () => runAndRefresh(() => (loop!.status === 'paused' ? loop!.resume() : pauseLoop())),
  });
  const step = createElement(
    'button',
    { onclick: () => runAndRefresh(() => pauseLoop().step()) },
    'Step',
  );
  const closeButton = createElement(
    'button',
    { ariaLabel: 'Close the inspector', onclick: close },
    '×',
  );
  const header = createElement(
    'header',
    {},
    createElement('nav', { role: 'tablist' }, ...tabs),
    status,
    ...(loop ? [pause, step] : []),
    closeButton,
  );
  const body = createElement('main');
  const element = createElement('aside', { ariaLabel: 'rx-world inspector' }, header, body);

  function showTab(name: string): void {
    activePane = panes[name];
    for (const tab of tabs) tab.ariaSelected = String(tab.textContent === name);
    body.replaceChildren(activePane.element);
    refresh();
  }

  /** Rendering goes on, so that the page shows what is edited or selected during the pause. */
  function pauseLoop(): Loop {
    return loop!.pause({ keepRendering: true });
  }

  function runAndRefresh(action: () => unknown): void {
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
      activePane.refresh();
    } catch (error) {
      // A component's getter threw. The other entities and tabs can still be looked at.
      setText(status, String(error));
    }
  }

  const timer = setInterval(refresh, REFRESH_MS);
  root.append(element);
  bag.add(() => clearInterval(timer));
  bag.add(() => element.remove());
  showTab('Entities');
  return bag;
}
