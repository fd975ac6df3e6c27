import type { PGlite } from '@electric-sql/pglite';
import { HTTPException } from 'hono/http-exception';
import type {
  Deletion,
  Issue,
  IssuePage,
  IssuePatch,
  IssueSnapshot,
  NewIssue,
  Status,
  User,
} from './api';
import type { EventLog } from './event-log';

/** A row as an `Issue`. */
const ISSUE = `json_strip_nulls(json_build_object(
  'id', id, 'title', title, 'description', description, 'status', status,
  'priority', priority, 'points', points, 'assigneeId', assignee_id, 'version', version))`;

export interface PageQuery {
  status?: Status;
  limit?: number;
  after?: number;
}

/** Reads and writes the database, and appends an event to the log for each write. */
export class IssueStore {
  readonly #db: PGlite;
  readonly #log: EventLog;
  #lastTask: Promise<unknown> = Promise.resolve();

  constructor(db: PGlite, log: EventLog) {
    this.#db = db;
    this.#log = log;
  }

  async users(): Promise<User[]> {
    return (await this.#db.query<User>('select id, name from users order by id')).rows;
  }

  snapshot(): Promise<IssueSnapshot> {
    return this.#exclusively(async () => ({
      issues: await this.#issues(`select ${ISSUE} from issues where not deleted order by id`),
      revision: this.#log.revision,
    }));
  }

  async page({ status, limit = 50, after }: PageQuery): Promise<IssuePage> {
    const found = await this.#issues(
      `select ${ISSUE} from issues
       where not deleted and ($1::text is null or status = $1) and ($2::int is null or id < $2)
       order by id desc limit $3`,
      [status, after, limit + 1],
    );
    const issues = found.slice(0, limit);
    return { issues, next: found.length > limit ? issues[limit - 1].id : null };
  }

  async get(id: number): Promise<Issue> {
    const sql = `select ${ISSUE} from issues where id = $1 and not deleted`;
    const [issue] = await this.#issues(sql, [id]);
    if (!issue) throw notFound(id);
    return issue;
  }

  /** Creates an issue or, given an `id`, restores a deleted issue with the given fields. */
  create({ id, clientKey, ...fields }: NewIssue): Promise<Issue> {
    const { title, description, status, priority, points, assigneeId } = fields;
    const values = [title, description, status, priority, points, assigneeId];
    const columns = 'title, description, status, priority, points, assignee_id';
    return this.#exclusively(async () => {
      await this.#checkUser(assigneeId);
      const [issue] = await (id === undefined
        ? this.#issues(
            `insert into issues (${columns}) values ($1, $2, $3, $4, $5, $6) returning ${ISSUE}`,
            values,
          )
        : this.#issues(
            `update issues
             set (${columns}) = ($1, $2, $3, $4, $5, $6), deleted = false, version = version + 1
             where id = $7 and deleted returning ${ISSUE}`,
            [...values, id],
          ));
      if (!issue) throw new HTTPException(409, { message: `There is no deleted issue ${id}.` });
      this.#log.append('saved', { issue, clientKey });
      return issue;
    });
  }

  update(id: number, patch: IssuePatch): Promise<Issue> {
    const { title, description, status, priority, points, assigneeId } = patch;
    return this.#exclusively(async () => {
      await this.#checkUser(assigneeId);
      const [issue] = await this.#issues(
        `update issues set
           title = coalesce($2, title),
           description = coalesce($3, description),
           status = coalesce($4, status),
           priority = coalesce($5, priority),
           points = coalesce($6, points),
           assignee_id = case when $7 then $8 else assignee_id end,
           version = version + 1
         where id = $1 and not deleted returning ${ISSUE}`,
        [id, title, description, status, priority, points, assigneeId !== undefined, assigneeId],
      );
      if (!issue) throw notFound(id);
      this.#log.append('saved', { issue });
      return issue;
    });
  }

  delete(id: number): Promise<Deletion> {
    return this.#exclusively(async () => {
      const { rows } = await this.#db.sql<Deletion>`
        update issues set deleted = true, version = version + 1
        where id = ${id} and not deleted returning id, version`;
      const [deletion] = rows;
      if (!deletion) throw notFound(id);
      this.#log.append('deleted', deletion);
      return deletion;
    });
  }

  async #issues(sql: string, values: unknown[] = []): Promise<Issue[]> {
    const { rows } = await this.#db.query<[Issue]>(sql, values, { rowMode: 'array' });
    return rows.map(([issue]) => issue);
  }

  async #checkUser(id: number | null | undefined): Promise<void> {
    if (id === undefined || id === null) return;
    const { rows } = await this.#db.sql`select from users where id = ${id}`;
    if (rows.length === 0) throw new HTTPException(400, { message: `There is no user ${id}.` });
  }

  /** Runs tasks one at a time, so that the log has the order of the commits and fits a snapshot. */
  #exclusively<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.#lastTask.then(task);
    // The caller gets the error, and the next task runs regardless.
    this.#lastTask = result.catch(() => undefined);
    return result;
  }
}

function notFound(id: number): HTTPException {
  return new HTTPException(404, { message: `Issue ${id} does not exist, or has been deleted.` });
}
