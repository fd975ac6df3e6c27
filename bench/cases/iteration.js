import { faster } from '../harness/targets.js';
import { iterationVariants } from '../iteration/scene.js';

export const iterationCases = [
  {
    name: 'packed_5',
    work: '1,000 entities with A to E; five queries each negate one field',
    groups: [[1000, [...'ABCDE']]],
    systems: [...'ABCDE'].map((name) => ['negate', name]),
  },
  {
    name: 'simple_iter',
    work: '1,000 each of AB, ABC, ABCD, ABCE; swap fields over AB, CD, CE',
    groups: ['AB', 'ABC', 'ABCD', 'ABCE'].map((names) => [1000, [...names]]),
    systems: ['AB', 'CD', 'CE'].map((names) => ['swap', ...names]),
  },
  {
    name: 'frag_iter',
    work: '26 kinds of 100 entities, all with Data; negate Data, then the last kind',
    groups: [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'].map((name) => [100, [name, 'Data']]),
    systems: ['Data', 'Z'].map((name) => ['negate', name]),
  },
].map(({ name, work, ...plan }) => ({ name, work, unit: 'µs', variants: iterationVariants(plan) }));

const cases = iterationCases.map(({ name }) => name);
const MINIPLEX = ['miniplex:numbers', 'miniplex:objects'];

export const iterationSummary = {
  name: 'iteration (geometric mean)',
  targets: [
    faster({ cases, subject: 'rx-world:eachChunk', peers: ['bitecs', 'piecs'], atLeast: 1.2 }),
    faster({ cases, subject: 'rx-world:columns', peers: MINIPLEX, atLeast: 1.5 }),
    faster({ cases, subject: 'rx-world:columns', peers: ['koota:useStores'] }),
    faster({ cases, subject: 'rx-world:each', peers: MINIPLEX }),
    faster({ cases, subject: 'rx-world:each', peers: ['koota:updateEach', 'koota:objects'] }),
  ],
};
