import { packed } from 'rx-world';

/** Its place in a band that winds around the tower: how far round, and where across the band. */
export const Firefly = packed('Firefly', {
  angle: 'f32',
  twist: 'f32',
  spread: 'f32',
  speed: 'f32',
});
