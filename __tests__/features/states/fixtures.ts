import { defineStates, tag, type Query } from 'rx-world';
import { createRegistry } from 'rx-world/persist';

export const Mood = defineStates('Mood', ['idle', 'chasing', 'fleeing']);
export const Screen = defineStates('Screen', ['menu', 'playing', 'over']);
export const Enemy = tag('Enemy');
export const registry = createRegistry({ Mood, Screen, Enemy });

/** Logs the start and the end of an effect for each member of a query. */
export function logEffect(log: string[], name: string, query: Pick<Query, 'effect'>): void {
  query.effect(() => {
    log.push(`start ${name}`);
    return () => log.push(`end ${name}`);
  });
}
