import type { QueryReport, WorldInternals } from '../../internal';
import { el, keyedRows, setText, table, type Pane } from './dom';

/** The world's queries, with their sizes and numbers of subscribers. */
export function queriesPane(record: WorldInternals): Pane {
  const body = el('tbody');
  let reports: QueryReport[] = [];
  const showRows = keyedRows<number>(body, (index) => {
    const [size, subscribers] = [el('td'), el('td')];
    return {
      element: el(
        'tr',
        {},
        el('td', {}, reports[index].terms || 'Every entity'),
        size,
        subscribers,
      ),
      refresh() {
        setText(size, reports[index].size.toLocaleString('en'));
        setText(subscribers, reports[index].subscribers.toLocaleString('en'));
      },
    };
  });
  return {
    element: table(body, 'Query', 'Size', 'Subscribers'),
    refresh: () => showRows([...(reports = record.queries()).keys()]),
  };
}
