// Loaded on demand, so that the processes of other cases do not load the server.
const load = () => import('../room/measure.js');

const roomWith = (options) => async (_library, settings) =>
  (await load()).measureRoom(options, settings);

export const room = {
  name: 'room',
  work: 'a tick of a server with 2,000 moving entities and 100 bots on WebSockets, who see everything or what is near',
  unit: 'ms',
  // The time between two ticks, at 20 a second.
  hold: 50,
  once: true,
  variants: {
    'rx-world:everything': roomWith({ seesNearOnly: false }),
    'rx-world:near': roomWith({ seesNearOnly: true }),
  },
};

export const slowClient = {
  name: 'slow_client',
  work: 'what the server of room holds for a client that has stopped reading',
  unit: 'kB',
  // Twice the buffer at which the server stops a stream.
  hold: 512,
  once: true,
  variants: {
    'rx-world': async (_library, settings) => (await load()).measureSlowClient(settings),
  },
};
