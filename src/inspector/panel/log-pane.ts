import type { DisposeBag, Entity } from '../../index';
import { isEntityWrite, type WorldInternals, type Write } from '../../internal';
import { el, keyedRows, type Pane } from './dom';
import { componentNames, entityName, preview } from './text';

const MAX_LINES = 200;

interface Line {
  readonly write: Write;
  readonly action: string | undefined;
  /** What the edited fields held just afterwards. */
  readonly values: readonly unknown[] | undefined;
  /** Set when it is first drawn, so that a write need not read the clock. */
  shownAt?: number;
}

/** The latest writes, newest first. It listens for as long as the panel is open, whichever tab shows. */
export function logPane(
  record: WorldInternals,
  bag: DisposeBag,
  seconds: number,
  select: (entity: Entity) => void,
): Pane {
  let lines: Line[] = [];
  const filter = el('input', {
    type: 'search',
    placeholder: 'Component or action',
    ariaLabel: 'Filter the log',
    oninput: () => void (lines = lines.filter(passes)),
  });
  const expire = el('input', {
    type: 'checkbox',
    checked: seconds < Infinity,
    disabled: seconds === Infinity,
  });
  const hold = el('input', { type: 'checkbox' });
  const list = el('div', { className: 'scroll log', role: 'log' });

  const passes = ({ write, action }: Line): boolean => {
    const names = isEntityWrite(write) ? componentNames(write.entity) : write.kind.name;
    return `${names} ${action ?? ''}`.toLowerCase().includes(filter.value.trim().toLowerCase());
  };
  const listening$ = record.stream((output) => {
    const note = (write: Write): void => {
      if (hold.checked) return;
      const values = isEntityWrite(write)
        ? undefined
        : write.edits?.map(({ key }) => Reflect.get(write.value, key) as unknown);
      const line = { write, action: record.action, values };
      if (filter.value && !passes(line)) return;
      if (lines.push(line) > 2 * MAX_LINES) lines = lines.slice(-MAX_LINES);
      output.onRollback(() => (lines = lines.filter((other) => other !== line)));
    };
    output.addTeardown(...record.listenToWrites(note));
  });
  bag.add(listening$.subscribe());

  const showRows = keyedRows<Line>(list, (line) => {
    const { write, action = '' } = line;
    const who = el(
      'button',
      { className: 'link', onclick: () => select(write.entity) },
      entityName(write.entity),
    );
    const element = el(
      'div',
      { className: 'line' },
      who,
      el('b', { className: write.op }, write.op),
      el('span', {}, textOf(line)),
      el('i', {}, action),
    );
    return { element, refresh: () => undefined };
  });
  const bar = el(
    'div',
    { className: 'bar' },
    filter,
    el('label', {}, expire, 'Expire'),
    el('label', {}, hold, 'Hold'),
  );
  return {
    element: el('div', { className: 'side' }, bar, list),
    refresh() {
      const now = performance.now();
      const isKept = (line: Line): boolean =>
        now - (line.shownAt ??= now) < seconds * 1000 || !expire.checked || hold.checked;
      lines = lines.slice(-MAX_LINES).filter(isKept);
      showRows([...lines].reverse());
    },
  };
}

function textOf({ write, values }: Line): string {
  if (isEntityWrite(write)) return componentNames(write.entity);
  const subject = write.kind.name + (write.target ? ` → ${entityName(write.target)}` : '');
  const edits = write.edits?.map(
    ({ key, was }, i) => `${key}: ${preview(was, 1)} → ${preview(values![i], 1)}`,
  );
  return edits ? `${subject} ${edits.join(', ')}` : subject;
}
