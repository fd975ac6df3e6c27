import { component, createLoop, not, relation, tag, World } from 'rx-world';
import * as input from 'rx-world/input';
import { mountInspector } from 'rx-world/inspector';

function start() {
  const Position = component('Position', { x: 0, y: 0 });
  const Driver = component('Driver', { name: '', onDuty: true, stops: ['Depot'] });
  const Parked = tag('Parked');
  const Follows = relation('Follows');
  const world = new World();
  const lead = world.spawn(Position, Driver({ name: 'Night shift' }));
  const van = world.spawn(Position, Driver({ name: 'Harbour run' }), Follows(lead));
  world.spawn(Position, Follows(van));
  while (world.size < 99_999) world.spawn(Position({ x: world.size }), Parked);
  const last = world.spawn(Driver({ name: '<img src=x onerror=alert(1)>' }));
  world.query(Position, not(Parked)).size$.subscribe();
  world.addSystem(() => void van.set(Position, { x: world.time.frame }), { name: 'drive' });
  world.addSystem(() => undefined, { name: 'draw', phase: 'render' });
  const loop = createLoop(world).start();
  mountInspector(world, { loop, logSeconds: 1 });
  return {
    frame: () => world.time.frame,
    x: () => van.require(Position).x,
    lastName: () => last.require(Driver).name,
  };
}

declare global {
  var app: ReturnType<typeof start>;
  var rxInput: typeof input;
  var seen: Record<string, unknown[]>;
}
globalThis.rxInput = input;
if (location.search === '?panel') globalThis.app = start();
