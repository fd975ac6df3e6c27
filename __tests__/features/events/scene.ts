import {
  component,
  defineEvent,
  events$,
  relation,
  tag,
  World,
  type Entity,
  type EventDefinition,
  type Query,
  type WorldOptions,
} from 'rx-world';

export const PartOf = relation('PartOf');
export const Hull = component('Hull', { hp: 10 });
export const Armed = tag('Armed');
export const Hit = defineEvent<number>('Hit', { bubbles: PartOf });
export const Won = defineEvent('Won');

/** A turret on a ship in a fleet, and a log of what subscribers hear. */
export function createScene(options?: WorldOptions) {
  const world = new World(options);
  const fleet = world.spawn();
  const ship = world.spawn(Hull, Armed, PartOf(fleet));
  const turret = world.spawn(Armed, PartOf(ship));
  const log: string[] = [];
  /** Logs `label data` for each event, and `label ends` at completion. */
  const hear = (
    label: string,
    source: Entity | Query | World,
    event: EventDefinition<number> = Hit,
  ) =>
    events$(source, event).subscribe({
      next: ({ data }) => log.push(`${label} ${data}`),
      complete: () => log.push(`${label} ends`),
    });
  return { world, fleet, ship, turret, log, hear };
}

export const dataOf = <Data>(events: readonly { readonly data: Data }[]): Data[] =>
  events.map(({ data }) => data);
