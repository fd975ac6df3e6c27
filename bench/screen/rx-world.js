import { switchMap } from 'rxjs';
import { idOf, isOpen, PAGE_SIZE, send } from './model.js';

const window = { offset: 0, limit: PAGE_SIZE };
const where = (_entity, issue) => isOpen(issue);

export function rxWorld({ World, aggregate$, component, createIndex, createView }) {
  const Issue = component('Issue');
  const User = component('User');

  return (records) => {
    const world = new World();
    const users = createIndex(world, User, idOf, { unique: true });
    const issues = createIndex(world, Issue, idOf, { unique: true });
    users.upsertMany(records.users);
    issues.upsertMany(records.issues);
    const query = world.query(Issue);

    return {
      world,
      issues,
      Issue,
      updateIssue: (id, patch) => issues.get(id).set(Issue, patch),
      updateUser: (id, patch) => users.get(id).set(User, patch),
      close: () => world.dispose(),
      sorted(show) {
        const view = createView(query, { where, sortBy: (_entity, { due }) => due, window });
        view.entities$.subscribe((page) =>
          show(page.map((entity) => entity.require(Issue)).map(({ id, title }) => [id, title])),
        );
      },
      joined(show) {
        const view = createView(createView(query, { where }), {
          select: (read, _entity, { id, assignee }) => ({
            id,
            name: read.optional(read.get(users, assignee), User)?.name,
          }),
          sortBy: (_entity, { name, id }) => [name, id],
          window,
        });
        view.rows$.subscribe((rows) => show(rows.map(({ id, name }) => [id, name])));
      },
      totals(show) {
        aggregate$(query, {
          of: (_entity, { points }) => points,
          groupBy: (_entity, { status }) => status,
        }).subscribe((groups) =>
          show(Object.fromEntries([...groups].map(([key, { count, sum }]) => [key, [count, sum]]))),
        );
      },
      row(id, show) {
        issues
          .get$(id)
          .pipe(switchMap((entity) => entity.component$(Issue)))
          .subscribe((issue) => show(issue?.points));
      },
    };
  };
}

/** Each update of an issue is optimistic, and is confirmed with the server's reply. */
export const rxWorldOptimistic =
  (library, { optimistic }) =>
  (records) => {
    const store = rxWorld(library)(records);
    const { world, issues } = store;
    return {
      ...store,
      awaitsReply: true,
      async updateIssue(id, patch) {
        const pending = optimistic(world, () => store.updateIssue(id, patch));
        const reply = await send(id, patch);
        pending.confirm(() => issues.upsert(reply));
      },
    };
  };
