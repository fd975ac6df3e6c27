import type { PGlite } from '@electric-sql/pglite';

const ISSUES = 50_000;
const USERS = 40;

const list = (text: string) => text.split(/,\s+/);

const firstNames = list(`Ada, Bruno, Chen, Dalia, Emil, Farah, Goran, Hana, Ivo, Jun, Kira, Luis,
  Mina, Noor, Otto, Priya, Rosa, Sami, Tove, Yuki`);
const lastNames = list('Alder, Birch, Cedar, Hazel, Larch, Maple, Rowan');
const actions = list(`Fix, Speed up, Redesign, Add tests for, Document, Translate, Simplify,
  Audit, Add metrics to, Cache, Review, Handle errors in, Polish`);
const features = list(`the checkout form, invoice export, password reset, the search box,
  image upload, the audit log, email digests, the billing page, team invitations, CSV import,
  the date picker, webhook retries, order history, the welcome tour, saved filters, tax rules,
  the usage report, refunds, single sign-on, the settings page, stock alerts, gift cards,
  address lookup`);
const contexts = list(`on phones, for large accounts, in dark mode, on slow networks,
  for new users, in the admin area, for screen readers, in the desktop app, for guests,
  before the next release, on tablets, for trial plans, in the partner portal, when offline,
  for resellers, in the public API, on staging`);
const descriptions = list(`Reported by a sample customer., Found while testing the sample shop.,
  Agreed at the sample team's planning., Needs a design first., Follows from an earlier change.`);

/** Inserts made-up users and issues, which are the same on every run. */
export async function seed(db: PGlite): Promise<void> {
  await db.exec(`
    select setseed(0.5);
    create function pg_temp.pick(options anyarray) returns anyelement language sql
      as 'select options[1 + floor(random() * cardinality(options))]';
  `);
  await db.sql`
    insert into users (name)
    select (${firstNames}::text[])[1 + n % ${firstNames.length}] || ' ' ||
           (${lastNames}::text[])[1 + n % ${lastNames.length}]
    from generate_series(0, ${USERS} - 1) n`;
  await db.sql`
    insert into issues (title, description, status, priority, points, assignee_id)
    select
      concat_ws(' ',
        pg_temp.pick(${actions}::text[]),
        pg_temp.pick(${features}::text[]),
        pg_temp.pick(${contexts}::text[])),
      pg_temp.pick(${descriptions}::text[]),
      pg_temp.pick(array['backlog', 'backlog', 'backlog', 'todo', 'todo', 'doing', 'done', 'done']),
      pg_temp.pick(array[1, 2, 2, 3, 3, 3, 4, 4]),
      pg_temp.pick(array[1, 2, 3, 5, 8]),
      case when random() < 0.85 then 1 + floor(random() * ${USERS}) end
    from generate_series(1, ${ISSUES})`;
}
