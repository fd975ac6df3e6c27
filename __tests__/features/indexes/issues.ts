import { component, createIndex, World, type Entity } from 'rx-world';

export interface IssueDto {
  id: number;
  title?: string;
  assignee?: string;
}

export const Issue = component<IssueDto>('Issue');

export function setUp() {
  const world = new World();
  const byId = createIndex(world, Issue, (issue) => issue.id, { unique: true });
  return { world, byId };
}

export function issues(...ids: number[]): IssueDto[] {
  return ids.map((id) => ({ id }));
}

/** The ids of some issues, as in `'3,1'`. */
export function idsOf(entities: readonly Entity[]): string {
  return entities.map((entity) => entity.require(Issue).id).join();
}
