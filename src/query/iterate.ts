import type { Entity } from '../entity/entity';
import type { Column, Members } from '../storage/members';

export type Visit = (entity: Entity, ...values: unknown[]) => void;

/** Visits those who are members now, skipping any that leave before their turn. */
export function visitMembers(members: Members, columns: readonly Column[], visit: Visit): void {
  members.tidy();
  members.pins++;
  try {
    visitRows(members, columns, visit);
  } finally {
    members.pins--;
  }
}

/** Spelt out for the usual numbers of values, because spreading them is several times slower. */
function visitRows({ rows, end }: Members, columns: readonly Column[], visit: Visit): void {
  const count = columns.length;
  const [a, b, c, d] = columns.map((column) => column.rows);
  for (let row = 0; row < end; row++) {
    const entity = rows[row];
    if (entity === undefined) continue;
    if (count === 1) visit(entity, a[row]);
    else if (count === 2) visit(entity, a[row], b[row]);
    else if (count === 3) visit(entity, a[row], b[row], c[row]);
    else if (count === 4) visit(entity, a[row], b[row], c[row], d[row]);
    else if (count === 0) visit(entity);
    else visit(entity, ...cells(columns, row));
  }
}

function cells(columns: readonly Column[], row: number): unknown[] {
  return columns.map((column) => column.rows[row]);
}
