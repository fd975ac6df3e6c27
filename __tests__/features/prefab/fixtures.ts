import { component, Entity, packed, relation, tag } from 'rx-world';

export class Path {
  constructor(public points: number[] = []) {}
}
export const MARK = Symbol('Mark');
export const Stats = component('Stats', { hp: 1, mp: 1, items: [] as string[] });
export const Heading = component('Heading', (): { x?: number; y?: number } => ({ x: 0 }));
export const Body = packed('Body', { x: 'f64', y: 'f64' });
export const Hostile = tag('Hostile');
export const ChildOf = relation('ChildOf', { exclusive: true });
export const Owes = relation('Owes', { data: { gold: 0, notes: [] as string[] } });

export class Monster extends Entity {
  cry = 'grr';
}
