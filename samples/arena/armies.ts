import { tag } from 'rx-world';

/** The four armies: the tag each one's fighters carry, and the corner it starts in (0 or 1). */
export const ARMIES = [
  { name: 'Ember', Banner: tag('Ember'), corner: { x: 0, y: 0 } },
  { name: 'Tide', Banner: tag('Tide'), corner: { x: 1, y: 0 } },
  { name: 'Moss', Banner: tag('Moss'), corner: { x: 0, y: 1 } },
  { name: 'Dusk', Banner: tag('Dusk'), corner: { x: 1, y: 1 } },
] as const;

export type Army = (typeof ARMIES)[number];
export type ArmyName = Army['name'];
