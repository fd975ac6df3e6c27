import { PGlite } from '@electric-sql/pglite';
import { seed } from './seed';

/** Starts a Postgres in memory, filled with sample data. */
export async function openDatabase(): Promise<PGlite> {
  const db = await PGlite.create();
  await db.exec(`
    create table users (
      id integer primary key generated always as identity,
      name text not null
    );
    create table issues (
      id integer primary key generated always as identity,
      title text not null,
      description text not null,
      status text not null,
      priority integer not null,
      points integer not null,
      assignee_id integer,
      version integer not null default 1,
      -- A deleted row stays, so that its version goes on growing if it is restored.
      deleted boolean not null default false
    );
  `);
  await seed(db);
  // Indexing and checking all the rows at once is quicker than doing so for each insert.
  await db.exec(`
    alter table issues add foreign key (assignee_id) references users;
    create index on issues (status, id) where not deleted;
  `);
  return db;
}
