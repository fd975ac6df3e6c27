import { faster } from '../harness/targets.js';
import { colyseus } from '../wire/colyseus.js';
import { bytesPerTick, tickForSubscribers, timeToApply } from '../wire/measure.js';
import { rxWorld } from '../wire/rx-world.js';

const group = 'sync';

const variantsOf = (encodings, measure) =>
  Object.fromEntries(Object.entries(encodings).map(([name, each]) => [name, measure(each)]));

function sizeCase({ name, numbers, atLeast, encodings }) {
  const smallerThan = (peer, bound) =>
    faster({ cases: [name], peers: [peer], atLeast: bound, note: 'times smaller' });
  return {
    name,
    work: `bytes of the patch for a tick in which 1,000 entities all move, ${numbers}`,
    unit: 'B',
    group,
    once: true,
    variants: variantsOf(encodings, bytesPerTick),
    targets: Object.keys(encodings)
      .filter((variant) => variant.startsWith('colyseus'))
      .map((peer) => smallerThan(peer, peer === 'colyseus' ? atLeast : undefined)),
  };
}

const TIMED_ENCODINGS = {
  'rx-world': rxWorld(),
  'rx-world:json': rxWorld({ isJson: true }),
  'colyseus:flat': colyseus({ type: 'float32' }),
  'colyseus:nested': colyseus({ type: 'float32', isNested: true }),
};

function timeCase({ name, work, atLeast, measure }) {
  return {
    name,
    work,
    unit: 'µs',
    group,
    once: true,
    stretch: 2,
    variants: variantsOf(TIMED_ENCODINGS, measure),
    targets: [faster({ cases: [name], peers: ['colyseus:flat', 'colyseus:nested'], atLeast })],
  };
}

export const wireCases = [
  sizeCase({
    name: 'wire_f64',
    numbers: 'as 64-bit floats',
    atLeast: 1.2,
    encodings: {
      'rx-world': rxWorld(),
      'rx-world:json': rxWorld({ isJson: true }),
      colyseus: colyseus({ type: 'float64' }),
    },
  }),
  sizeCase({
    name: 'wire_f32',
    numbers: 'as 32-bit floats',
    atLeast: 1.4,
    encodings: {
      'rx-world': rxWorld({ isPacked: true }),
      colyseus: colyseus({ type: 'float32' }),
    },
  }),
  sizeCase({
    name: 'wire_rounded',
    numbers: 'to a precision of 0.01',
    atLeast: 2,
    encodings: {
      'rx-world': rxWorld({ precision: 0.01 }),
      colyseus: colyseus({ type: 'float32' }),
      'colyseus:quantized': colyseus({ type: 'float32', isQuantized: true }),
    },
  }),
  timeCase({
    name: 'wire_see_100',
    work: 'move 1,000 entities, and encode a patch for each of 100 subscribers whose own query has 100 of them',
    atLeast: 1,
    measure: (encoding) => tickForSubscribers(encoding, 0.1),
  }),
  timeCase({
    name: 'wire_see_all',
    work: 'wire_see_100 with all 1,000 entities in each query',
    atLeast: 1,
    measure: (encoding) => tickForSubscribers(encoding, 1),
  }),
  timeCase({
    name: 'wire_apply',
    work: 'a replica decodes and applies the patch for a tick in which 1,000 entities all move',
    measure: timeToApply,
  }),
];
