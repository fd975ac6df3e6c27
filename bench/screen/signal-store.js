import {
  compareText,
  firstByAssignee,
  firstByDue,
  isOpen,
  PAGE_SIZE,
  totalsByStatus,
} from './model.js';

const sameItems = (a, b) => a.length === b.length && a.every((item, i) => item === b[i]);

export function signalStore(ngrx) {
  const { computed, patchState } = ngrx;
  const Store = ngrx.signalStore(
    ngrx.withEntities(),
    ngrx.withMethods((store) => ({
      load: (records) => patchState(store, ngrx.setAllEntities(records)),
      update: (id, changes) => patchState(store, ngrx.updateEntity({ id, changes })),
    })),
  );
  function storeOf(records) {
    const store = ngrx.Injector.create({ providers: [{ provide: Store, deps: [] }] }).get(Store);
    store.load(records);
    return store;
  }

  return (records) => {
    const users = storeOf(records.users);
    const issues = storeOf(records.issues);
    const openIssues = computed(() => issues.entities().filter(isOpen));
    const staleWatches = [];

    function runStaleWatches() {
      while (staleWatches.length > 0) staleWatches.pop().run();
    }
    /** Subscribes with the primitive under Angular's effects, which costs less than an effect. */
    function watch(signal, show) {
      const schedule = (stale) => staleWatches.push(stale);
      ngrx.createWatch(() => show(signal()), schedule, false).notify();
      runStaleWatches();
    }
    const updateIn = (store) => (id, patch) => {
      store.update(id, patch);
      runStaleWatches();
    };

    return {
      signals: { users, openIssues, watch },
      updateIssue: updateIn(issues),
      updateUser: updateIn(users),
      sorted(show) {
        const page = computed(() => firstByDue(openIssues()), { equal: sameItems });
        watch(page, (rows) => show(rows.map(({ id, title }) => [id, title])));
      },
      joined(show) {
        const page = computed(() => firstByAssignee(openIssues(), users.entityMap()));
        watch(page, show);
      },
      totals(show) {
        const totals = computed(() => totalsByStatus(issues.entities()));
        watch(totals, show);
      },
      row(id, show) {
        const issue = computed(() => issues.entityMap()[id]);
        watch(issue, (value) => show(value?.points));
      },
    };
  };
}

/** The join planned by the app: it walks the users by name, and takes issues until the page is full. */
export const signalStoreManual = (ngrx) => (records) => {
  const { signals, ...screens } = signalStore(ngrx)(records);
  const { users, openIssues, watch } = signals;
  const issuesByAssignee = ngrx.computed(() => {
    const groups = new Map();
    for (const issue of openIssues()) {
      if (!groups.has(issue.assignee)) groups.set(issue.assignee, []);
      groups.get(issue.assignee).push(issue);
    }
    return groups;
  });
  const firstPage = ngrx.computed(() => {
    const page = [];
    for (const user of users.entities().toSorted((a, b) => compareText(a.name, b.name))) {
      for (const { id } of issuesByAssignee().get(user.id) ?? []) {
        page.push([id, user.name]);
        if (page.length === PAGE_SIZE) return page;
      }
    }
    return page;
  });
  return { ...screens, joined: (show) => watch(firstPage, show) };
};
