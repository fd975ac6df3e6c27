import type { QueryReport, WorldInternals } from '../../internal';
import { createElement, keyedRows, setText, table, type Pane } from './dom';

/** The world's queries, with their sizes and numbers of subscribers. */
export function queriesPane(internals: WorldInternals): Pane {
  const body = createElement('tbody');
  let reports: QueryReport[] = [];
  const showRows = keyedRows<number>(body, (index) => {
    const size = createElement('td');
    const subscribers = createElement('td');
    return {
      element: createElement(
        'tr',
        {},
        createElement('td', {}, reports[index].terms || 'Every entity'),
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
    refresh() {
      reports = internals.queries();
      showRows([...reports.keys()]);
    },
  };
}
