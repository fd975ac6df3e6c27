import { idOf, PAGE_SIZE, send } from './model.js';

const LEXICAL = { direction: 'asc', stringSort: 'lexical' };

/** A collection that is written through its sync interface, which skips optimistic state. */
function syncedCollection(db, records, handlers) {
  let sync;
  const collection = db.createCollection({
    getKey: idOf,
    defaultStringCollation: { stringSort: 'lexical' },
    startSync: true,
    ...handlers,
    sync: {
      rowUpdateMode: 'partial',
      sync(methods) {
        sync = methods;
      },
    },
  });
  sync.begin();
  for (const value of records) sync.write({ type: 'insert', value });
  sync.commit();
  sync.markReady();

  function update(id, patch) {
    sync.begin();
    sync.write({ type: 'update', value: { id, ...patch } });
    sync.commit();
  }
  return { collection, update };
}

const updateOptimistically = (collection) => (id, patch) =>
  collection.update(id, (draft) => void Object.assign(draft, patch)).when('settled');

/** A collection whose updates are optimistic. The server's reply arrives through the sync interface. */
function serverCollection(db, records) {
  const { collection, update } = syncedCollection(db, records, {
    async onUpdate({ transaction }) {
      const [{ key, changes }] = transaction.mutations;
      update(key, await send(key, changes));
    },
  });
  return { collection, update: updateOptimistically(collection), awaitsReply: true };
}

/** A collection that confirms its own updates. Without a handler it would keep no optimistic state. */
function localCollection(db, records) {
  const options = db.localOnlyCollectionOptions({
    getKey: idOf,
    defaultStringCollation: { stringSort: 'lexical' },
    initialData: records,
    async onUpdate({ transaction }) {
      const [{ key, changes }] = transaction.mutations;
      await send(key, changes);
    },
  });
  const collection = db.createCollection(options);
  return { collection, update: updateOptimistically(collection), awaitsReply: true };
}

/** A query uses an index only if their compare options are the same. */
function addIndex(db, collection, field) {
  collection.createIndex((row) => row[field], {
    indexType: db.BTreeIndex,
    options: { compareOptions: { ...LEXICAL, nulls: 'first' } },
  });
}

const storeWith = (issueCollection) => (db) => (records) => {
  const { count, eq, sum } = db;
  const { collection: users, update: updateUser } = syncedCollection(db, records.users);
  const {
    collection: issues,
    update: updateIssue,
    awaitsReply,
  } = issueCollection(db, records.issues);
  const liveQueries = [];

  /** Reads the whole result at each change, as the framework adapters do. */
  function watch(query, onRows) {
    const live = db.createLiveQueryCollection({ query, startSync: true });
    const subscription = live.subscribeChanges(() => onRows(live.toArray));
    liveQueries.push({ live, subscription });
    onRows(live.toArray);
  }

  return {
    awaitsReply,
    updateIssue,
    updateUser,
    async close() {
      for (const { live, subscription } of liveQueries) {
        subscription.unsubscribe();
        await live.cleanup();
      }
      await Promise.all([issues.cleanup(), users.cleanup()]);
    },
    sorted(show) {
      addIndex(db, issues, 'due');
      watch(
        (query) =>
          query
            .from({ issue: issues })
            .where(({ issue }) => eq(issue.status, 'open'))
            .orderBy(({ issue }) => issue.due)
            .limit(PAGE_SIZE)
            .select(({ issue }) => ({ id: issue.id, title: issue.title })),
        (rows) => show(rows.map(({ id, title }) => [id, title])),
      );
    },
    joined(show) {
      for (const field of ['assignee', 'status']) addIndex(db, issues, field);
      for (const field of ['id', 'name']) addIndex(db, users, field);
      watch(
        (query) =>
          query
            .from({ issue: issues })
            .innerJoin({ user: users }, ({ issue, user }) => eq(issue.assignee, user.id))
            .where(({ issue }) => eq(issue.status, 'open'))
            .orderBy(({ user }) => user.name, LEXICAL)
            .orderBy(({ issue }) => issue.id)
            .limit(PAGE_SIZE)
            .select(({ issue, user }) => ({ id: issue.id, name: user.name })),
        (rows) => show(rows.map(({ id, name }) => [id, name])),
      );
    },
    totals(show) {
      watch(
        (query) =>
          query
            .from({ issue: issues })
            .groupBy(({ issue }) => issue.status)
            .select(({ issue }) => ({
              status: issue.status,
              size: count(issue.id),
              points: sum(issue.points),
            })),
        (rows) => show(Object.fromEntries(rows.map((row) => [row.status, [row.size, row.points]]))),
      );
    },
    // Observers of queries that differ only in the value given to `eq` share their work.
    row(id, show) {
      const query = new db.Query().from({ issue: issues }).where(({ issue }) => eq(issue.id, id));
      const observer = db.createLiveQueryObserver(db.resolveLiveQueryValue(query), {
        mode: 'wholesale',
      });
      const render = () => show(observer.getSnapshot().data[0]?.points);
      observer.subscribe(render);
      render();
    },
  };
};

export const tanstack = storeWith(syncedCollection);
export const tanstackOptimistic = storeWith(serverCollection);
export const tanstackLocal = storeWith(localCollection);
