import { systemTimings$, type DisposeBag, type SystemInfo, type World } from '../../index';
import { createElement, keyedRows, setText, table, type Pane } from './dom';

/** The world's systems, with a switch and the mean time per frame for each. */
export function systemsPane(world: World, bag: DisposeBag): Pane {
  const body = createElement('tbody');
  const totals = new Map<SystemInfo, number>();
  const depths = new WeakMap<SystemInfo, number>();
  let frames = 0;
  bag.add(
    systemTimings$(world).subscribe((timings) => {
      frames++;
      for (const [info, duration] of timings) totals.set(info, (totals.get(info) ?? 0) + duration);
    }),
  );
  const totalOf = (info: SystemInfo): number =>
    info.members.reduce((sum, member) => sum + totalOf(member), totals.get(info) ?? 0);
  const flatten = (infos: readonly SystemInfo[], depth: number): SystemInfo[] =>
    infos.flatMap((info) => {
      depths.set(info, depth);
      return [info, ...flatten(info.members, depth + 1)];
    });

  const showRows = keyedRows<SystemInfo>(body, (info) => {
    const toggle = createElement('input', {
      type: 'checkbox',
      onchange() {
        info.enabled = toggle.checked;
      },
    });
    const label = createElement('label', {}, toggle, info.name);
    label.style.paddingLeft = `${depths.get(info)! * 18}px`;
    const time = createElement('td');
    return {
      element: createElement(
        'tr',
        {},
        createElement('td', {}, label),
        createElement('td', { className: 'dim' }, info.phase),
        time,
      ),
      refresh() {
        toggle.checked = info.enabled;
        if (info.status !== 'ready') setText(time, info.status);
        else if (frames > 0) setText(time, `${(totalOf(info) / frames).toFixed(2)} ms`);
      },
    };
  });
  return {
    element: table(body, 'System', 'Phase', 'Per frame'),
    refresh() {
      showRows(flatten(world.systems, 0));
      totals.clear();
      frames = 0;
    },
  };
}
