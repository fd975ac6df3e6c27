import type { Entity } from '../entity/entity';
import type { Column, MemberList } from '../storage/member-list';

export type Visit = (entity: Entity, ...values: unknown[]) => unknown;

/** Visits those who are members now, skipping any that leave before their turn. */
export function visitMembers(members: MemberList, columns: readonly Column[], visit: Visit): void {
  members.compact();
  members.rowLocks++;
  try {
    visitRows(members, columns, visit);
  } finally {
    members.rowLocks--;
  }
}

/** Spelt out for the usual numbers of values, because spreading them is several times slower. */
function visitRows({ rows, end }: MemberList, columns: readonly Column[], visit: Visit): void {
  const count = columns.length;
  const a = columns[0]?.rows;
  const b = count > 1 ? columns[1].rows : a;
  if (count === 1) {
    for (let i = 0; i < end; i++) {
      const entity = rows[i];
      if (entity !== undefined) visit(entity, a[i]);
    }
  } else if (count === 2) {
    for (let i = 0; i < end; i++) {
      const entity = rows[i];
      if (entity !== undefined) visit(entity, a[i], b[i]);
    }
  } else {
    const [, , c, d] = columns.map((column) => column.rows);
    for (let i = 0; i < end; i++) {
      const entity = rows[i];
      if (entity === undefined) continue;
      if (count === 0) visit(entity);
      else if (count === 3) visit(entity, a[i], b[i], c[i]);
      else if (count === 4) visit(entity, a[i], b[i], c[i], d[i]);
      else visit(entity, ...cells(columns, i));
    }
  }
}

function cells(columns: readonly Column[], row: number): unknown[] {
  return columns.map((column) => column.rows[row]);
}

/** Calls `visit` for one row, and returns its result. */
export function visitRow(
  visit: Visit,
  entity: Entity,
  columns: readonly Column[],
  row: number,
): unknown {
  if (columns.length === 1) return visit(entity, columns[0].rows[row]);
  if (columns.length === 2) return visit(entity, columns[0].rows[row], columns[1].rows[row]);
  if (columns.length === 3)
    return visit(entity, columns[0].rows[row], columns[1].rows[row], columns[2].rows[row]);
  return visit(entity, ...cells(columns, row));
}
