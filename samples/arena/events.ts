import { defineEvent } from 'rx-world';
import type { ArmyName } from './armies';

/** Emitted at the fighter that is struck. */
export const Struck = defineEvent<{ by: ArmyName; damage: number }>('Struck');

/** Emitted at the fighter that falls. */
export const Slain = defineEvent<{ by: ArmyName }>('Slain');

/** Emitted at the coins that are picked up. */
export const Claimed = defineEvent<{ by: ArmyName; gold: number }>('Claimed');
