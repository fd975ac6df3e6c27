import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { component, packed, relation, tag, World, type Entity } from 'rx-world';
import { createRegistry } from 'rx-world/persist';
import { binaryPatches$, createPrediction, createReplica } from 'rx-world/sync';

const Position = packed('Position', { x: 'f64' });
const Seat = component('Seat', { acknowledged: 0 });
const Shield = component('Shield', { strength: 0 });
const Bullet = component('Bullet', { from: 0 });
const Running = tag('Running');
const FiredBy = relation('FiredBy');
const registry = createRegistry({ Position, Seat, Shield, Bullet, Running, FiredBy });

const INPUTS = ['left', 'right', 'run', 'shield', 'fire'] as const;
type Input = (typeof INPUTS)[number];

/** The game as plain data. `shield` is -1 without a shield. */
interface State {
  x: number;
  isRunning: boolean;
  shield: number;
  bullets: number[];
}

function step(player: Entity, input: Input): void {
  const { x } = player.require(Position);
  const speed = player.has(Running) ? 3 : 1;
  if (input === 'left') player.set(Position, { x: Math.max(0, x - speed) });
  else if (input === 'right') player.set(Position, { x: x + speed });
  else if (input === 'fire') player.world!.spawn(Bullet({ from: x }), FiredBy(player));
  else if (input === 'run' && player.has(Running)) player.remove(Running);
  else if (input === 'run') player.add(Running);
  else if (player.has(Shield)) player.remove(Shield);
  else player.add(Shield({ strength: x }));
}

function stepModel(state: State, input: Input): State {
  const { x, isRunning, shield, bullets } = state;
  const speed = isRunning ? 3 : 1;
  if (input === 'left') return { ...state, x: Math.max(0, x - speed) };
  if (input === 'right') return { ...state, x: x + speed };
  if (input === 'fire') return { ...state, bullets: [...bullets, x].sort() };
  if (input === 'run') return { ...state, isRunning: !isRunning };
  return { ...state, shield: shield < 0 ? x : -1 };
}

function stateOf(player: Entity): State {
  return {
    x: player.require(Position).x,
    isRunning: player.has(Running),
    shield: player.get(Shield)?.strength ?? -1,
    bullets: player
      .sources(FiredBy)
      .map((bullet) => bullet.require(Bullet).from)
      .sort(),
  };
}

/** The events that lead from one state of the player to another, without those of bullets. */
function eventsBetween(before: State, after: State): string[] {
  const events: string[] = [];
  if (before.x !== after.x) events.push('~Position');
  if (before.isRunning !== after.isRunning) events.push(after.isRunning ? '+Running' : '-Running');
  if (before.shield < 0 !== after.shield < 0) events.push(after.shield < 0 ? '-Shield' : '+Shield');
  else if (before.shield !== after.shield) events.push('~Shield');
  return events.sort();
}

/** Delivers in order, as a socket does: a late message holds up those behind it. */
class Wire<Message> {
  readonly #messages: { message: Message; due: number }[] = [];

  send(message: Message, due: number): void {
    this.#messages.push({ message, due });
  }

  *receive(time: number): Generator<Message> {
    while (this.#messages[0]?.due <= time) yield this.#messages.shift()!.message;
  }
}

const tick = fc.record({
  inputs: fc.array(fc.constantFrom(...INPUTS), { maxLength: 3 }),
  /** What the server does to the player, and the client cannot foresee. */
  surprise: fc.oneof(fc.constant(undefined), fc.constantFrom(...INPUTS)),
  latency: fc.integer({ min: 1, max: 5 }),
});
const QUIET_TICK = { inputs: [], surprise: undefined, latency: 1 };

test('a client shows the last patch with its later inputs on top, and hears only differences', () => {
  let corrections = 0;
  const property = fc.property(fc.array(tick, { minLength: 10, maxLength: 20 }), (ticks) => {
    const server = new World();
    const avatar = server.spawn(Position, Seat);
    const client = new World();
    const replica = createReplica(client, registry);
    const up = new Wire<{ input: Input; sequence: number }>();
    const down = new Wire<{ bytes: Uint8Array; state: State; acknowledged: number }>();
    let due = 0;
    binaryPatches$(server, registry).subscribe((bytes) => {
      down.send({ bytes, state: stateOf(avatar), ...avatar.require(Seat) }, due);
    });
    for (const { bytes } of down.receive(0)) replica.apply(bytes);

    const player = client.query(Seat).single();
    const prediction = createPrediction<Input>(client, {
      step: (input) => step(player, input),
      acknowledged: () => player.require(Seat).acknowledged,
    });
    const log: string[] = [];
    for (const type of [Position, Running, Shield]) {
      client.componentAdded$<object>(type).subscribe(() => log.push(`+${type.name}`));
      client.componentRemoved$<object>(type).subscribe(() => log.push(`-${type.name}`));
      client.componentChanged$<object>(type).subscribe(() => log.push(`~${type.name}`));
    }
    const leftBullets: Entity[] = [];
    client.query(Bullet).removed$.subscribe((bullet) => leftBullets.push(bullet));

    const sent: Input[] = [];
    let shown = stateOf(player);
    let lastAcknowledged = 0;
    const expectShown = (next: State): void => {
      expect([stateOf(player), log.splice(0).sort()]).toEqual([next, eventsBetween(shown, next)]);
      shown = next;
    };

    [...ticks, ...Array<typeof QUIET_TICK>(12).fill(QUIET_TICK)].forEach((now, time) => {
      due = time + now.latency;
      for (const input of now.inputs) {
        up.send({ input, sequence: prediction.predict(input) }, due);
        sent.push(input);
        expectShown(stepModel(shown, input));
      }
      server.batch(() => {
        for (const { input, sequence } of up.receive(time)) {
          step(avatar, input);
          avatar.set(Seat, { acknowledged: sequence });
        }
        if (now.surprise) step(avatar, now.surprise);
      });
      for (const { bytes, state, acknowledged } of down.receive(time)) {
        replica.apply(bytes);
        if (log.length > 0) corrections++;
        expectShown(sent.slice(acknowledged).reduce(stepModel, state));
        expect(prediction.pendingCount).toBe(sent.length - acknowledged);
        // A predicted bullet leaves only when its input is acknowledged.
        const shots = sent.slice(lastAcknowledged, acknowledged).filter((key) => key === 'fire');
        expect(leftBullets.splice(0)).toHaveLength(shots.length);
        lastAcknowledged = acknowledged;
      }
    });
    expect([stateOf(player), prediction.pendingCount]).toEqual([stateOf(avatar), 0]);
  });
  fc.assert(property, { seed: 16, numRuns: 60 });
  expect(corrections).toBeGreaterThan(100);
});
