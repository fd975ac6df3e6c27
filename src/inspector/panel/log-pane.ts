import type { DisposeBag, Entity } from '../../index';
import { isEntityWrite, RevertibleMap, type WorldInternals, type Write } from '../../internal';
import { createElement, keyedRows, type Pane } from './dom';
import { componentNames, entityName, preview } from './text';

const MAX_LINES = 200;

interface Line {
  /** Rises with each line, and gives the lines their order. */
  readonly id: number;
  readonly write: Write;
  readonly action: string | undefined;
  /** What the edited fields held just afterwards. */
  readonly values: readonly unknown[] | undefined;
  /** Set when the line is first drawn, so that a write need not read the clock. */
  shownAt?: number;
}

/** The latest writes, newest first. It listens for as long as the panel is open, whichever tab shows. */
export function logPane(
  internals: WorldInternals,
  bag: DisposeBag,
  seconds: number,
  select: (entity: Entity) => void,
): Pane {
  let nextId = 0;
  const filter = createElement('input', {
    type: 'search',
    placeholder: 'Component or action',
    ariaLabel: 'Filter the log',
    oninput: () => keepLines(matchesFilter),
  });
  const expire = createElement('input', {
    type: 'checkbox',
    checked: seconds < Infinity,
    disabled: seconds === Infinity,
  });
  const hold = createElement('input', { type: 'checkbox' });
  const list = createElement('div', { className: 'scroll log', role: 'log' });

  const matchesFilter = ({ write, action }: Line): boolean => {
    const names = isEntityWrite(write) ? componentNames(write.entity) : write.kind.name;
    return `${names} ${action ?? ''}`.toLowerCase().includes(filter.value.trim().toLowerCase());
  };
  // Assigned on subscribe, below. A failed transaction takes its lines out again.
  let lines: RevertibleMap<number, Line> | undefined;
  const newestLines = (): Line[] =>
    [...(lines?.entries.values() ?? [])].sort((a, b) => b.id - a.id).slice(0, MAX_LINES);
  const keepLines = (isKept: (line: Line) => boolean): void => {
    for (const line of lines?.entries.values() ?? []) if (!isKept(line)) lines?.delete(line.id);
  };
  const dropOldLines = (): void => {
    const oldestKeptId = newestLines().at(-1)?.id ?? 0;
    keepLines(({ id }) => id >= oldestKeptId);
  };

  const logging$ = internals.stream((output) => {
    const log = new RevertibleMap<number, Line>(output);
    lines = log;
    const addLine = (write: Write): void => {
      if (hold.checked) return;
      const values = isEntityWrite(write)
        ? undefined
        : write.edits?.map(({ key }) => Reflect.get(write.value, key) as unknown);
      const line = { id: nextId, write, action: internals.action, values };
      if (filter.value && !matchesFilter(line)) return;
      nextId++;
      log.set(line.id, line);
      if (log.entries.size > 2 * MAX_LINES) dropOldLines();
    };
    output.addTeardown(...internals.listenToWrites(addLine));
  });
  bag.add(logging$.subscribe());

  const showRows = keyedRows<Line>(list, (line) => {
    const { write, action = '' } = line;
    const entityButton = createElement(
      'button',
      { className: 'link', onclick: () => select(write.entity) },
      entityName(write.entity),
    );
    const element = createElement(
      'div',
      { className: 'line' },
      entityButton,
      createElement('b', { className: write.op }, write.op),
      createElement('span', {}, textOf(line)),
      createElement('i', {}, action),
    );
    return { element, refresh: () => undefined };
  });
  const bar = createElement(
    'div',
    { className: 'bar' },
    filter,
    createElement('label', {}, expire, 'Expire'),
    createElement('label', {}, hold, 'Hold'),
  );
  return {
    element: createElement('div', { className: 'side' }, bar, list),
    refresh() {
      const now = performance.now();
      dropOldLines();
      for (const line of newestLines()) line.shownAt ??= now;
      if (expire.checked && !hold.checked)
        keepLines(({ shownAt = now }) => now - shownAt < seconds * 1000);
      showRows(newestLines());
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
