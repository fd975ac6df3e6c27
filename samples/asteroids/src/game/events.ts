import { defineEvent } from 'rx-world';
import type { Body, Power } from './components';

export const RockSmashed = defineEvent<{ at: Body; size: number }>('RockSmashed');
export const ShipLost = defineEvent<{ at: Body }>('ShipLost');
export const PowerCollected = defineEvent<{ at: Body; power: Power }>('PowerCollected');
