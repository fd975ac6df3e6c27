import { PAGE_SIZE, totalsByStatus } from './model.js';

function tableOf(records) {
  const table = {};
  for (const { id, ...cells } of records) table[id] = cells;
  return table;
}

export const tinybase =
  ({ createIndexes, createQueries, createStore }) =>
  (records) => {
    const store = createStore().setTables({
      users: tableOf(records.users),
      issues: tableOf(records.issues),
    });

    return {
      store,
      updateIssue: (id, patch) => store.setPartialRow('issues', `${id}`, patch),
      updateUser: (id, patch) => store.setPartialRow('users', `${id}`, patch),
      sorted(show) {
        const sliceOf = (cell) => (cell('status') === 'open' ? 'open' : []);
        const indexes = createIndexes(store).setIndexDefinition('byDue', 'issues', sliceOf, 'due');
        function render() {
          const page = indexes.getSliceRowIds('byDue', 'open').slice(0, PAGE_SIZE);
          show(page.map((id) => [Number(id), store.getCell('issues', id, 'title')]));
        }
        indexes.addSliceRowIdsListener('byDue', 'open', render);
        render();
      },
      joined(show) {
        const queries = createQueries(store);
        queries.setQueryDefinition('open', 'issues', ({ select, join, where }) => {
          select('users', 'name');
          select((cell, id) => `${cell('users', 'name')} ${id.padStart(9, '0')}`).as('order');
          join('users', (cell) => `${cell('assignee')}`);
          where('status', 'open');
        });
        function render() {
          const page = queries.getResultSortedRowIds('open', 'order', false, 0, PAGE_SIZE);
          show(page.map((id) => [Number(id), queries.getResultCell('open', id, 'name')]));
        }
        queries.addResultTableListener('open', render);
        render();
      },
      totals(show) {
        const queries = createQueries(store);
        queries.setQueryDefinition('totals', 'issues', ({ select, group }) => {
          select('status');
          select('points');
          // The built-in 'count' scans its group at each write. These shortcuts avoid that.
          group(
            'points',
            (_cells, length) => length,
            (size) => size + 1,
            (size) => size - 1,
            (size) => size,
          ).as('size');
          group('points', 'sum').as('sum');
        });
        function render() {
          const rows = Object.values(queries.getResultTable('totals'));
          show(Object.fromEntries(rows.map(({ status, size, sum }) => [status, [size, sum]])));
        }
        queries.addResultTableListener('totals', render);
        render();
      },
      row(id, show) {
        const render = () => show(store.getRow('issues', `${id}`).points);
        store.addRowListener('issues', `${id}`, render);
        render();
      },
    };
  };

/** The join and the totals with no query: the app keeps them up to date with code of its own. */
export const tinybaseManual = (library) => (records) => {
  const { store, ...screens } = tinybase(library)(records);
  return {
    ...screens,
    joined(show) {
      const sliceOf = (cell) => (cell('status') === 'open' ? `${cell('assignee')}` : []);
      const indexes = library
        .createIndexes(store)
        .setIndexDefinition('byName', 'users', () => 'all', 'name')
        .setIndexDefinition('byAssignee', 'issues', sliceOf, (_cell, id) => Number(id));
      function firstPage() {
        const page = [];
        for (const userId of indexes.getSliceRowIds('byName', 'all')) {
          const name = store.getCell('users', userId, 'name');
          for (const id of indexes.getSliceRowIds('byAssignee', userId)) {
            page.push([Number(id), name]);
            if (page.length === PAGE_SIZE) return page;
          }
        }
        return page;
      }
      store.addDidFinishTransactionListener(() => show(firstPage()));
      show(firstPage());
    },
    totals(show) {
      const totals = totalsByStatus(Object.values(store.getTable('issues')));
      const render = () =>
        show(Object.fromEntries(Object.entries(totals).map(([key, total]) => [key, [...total]])));
      store.addRowListener('issues', null, (_store, _table, id, cellChange) => {
        const [, oldStatus, status] = cellChange('issues', id, 'status');
        const [, oldPoints, points] = cellChange('issues', id, 'points');
        totals[oldStatus][0]--;
        totals[oldStatus][1] -= oldPoints;
        totals[status][0]++;
        totals[status][1] += points;
        render();
      });
      render();
    },
  };
};
