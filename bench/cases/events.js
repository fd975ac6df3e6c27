import assert from 'node:assert/strict';
import { Subject } from 'rxjs';
import { ratioOf, retainedBytes, timeSteps } from '../harness/measure.js';
import { allocatedBy } from './footprint.js';

const EVENTS_IN_A_STEP = 1000;
const ROUNDS = 3;

/** A turret on a ship. `Blast` bubbles, and `Hit` does not. */
function createScene({ World, defineEvent, relation, tag }) {
  const PartOf = relation('PartOf', { exclusive: true });
  const Armed = tag('Armed');
  const world = new World();
  const ship = world.spawn();
  const turret = world.spawn(Armed, PartOf(ship));
  const Hit = defineEvent('Hit');
  const Blast = defineEvent('Blast', { bubbles: PartOf });
  return { world, ship, turret, armed: world.query(Armed), Hit, Blast };
}

function bareSubject(data) {
  const subject = new Subject();
  let damage = 0;
  subject.subscribe((hit) => (damage += hit.damage));
  return {
    step() {
      for (let i = 0; i < EVENTS_IN_A_STEP; i++) subject.next(data);
    },
    check: (steps) => assert.equal(damage, steps * EVENTS_IN_A_STEP),
  };
}

function heardEvent(rx, pickEnds, data) {
  const { emit, events$ } = rx;
  const { target, source, event } = pickEnds(createScene(rx));
  let damage = 0;
  events$(source, event).subscribe((hit) => (damage += hit.data.damage));
  return {
    step() {
      for (let i = 0; i < EVENTS_IN_A_STEP; i++) emit(target, event, data);
    },
    check: (steps) => assert.equal(damage, steps * EVENTS_IN_A_STEP),
  };
}

/** The best time of each side, from rounds in which they take turns. */
const againstSubject = (pickEnds) => (rx, settings) => {
  const data = { damage: 1 };
  const nanoseconds = (outcome) => (timeSteps(outcome, settings) * 1000) / EVENTS_IN_A_STEP;
  let event = Infinity;
  let bare = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    event = Math.min(event, nanoseconds(heardEvent(rx, pickEnds, data)));
    bare = Math.min(bare, nanoseconds(bareSubject(data)));
  }
  return ratioOf(event, bare, 'ns');
};

export const eventCost = {
  name: 'event_cost',
  work: 'an event with one subscriber, against `next` of a bare RxJS Subject with one',
  unit: '×',
  hold: 3,
  variants: {
    'rx-world:entity': againstSubject(({ turret, Hit }) => ({
      target: turret,
      source: turret,
      event: Hit,
    })),
    'rx-world:query': againstSubject(({ turret, armed, Hit }) => ({
      target: turret,
      source: armed,
      event: Hit,
    })),
    'rx-world:world': againstSubject(({ world, Hit }) => ({
      target: world,
      source: world,
      event: Hit,
    })),
    'rx-world:bubbling-to-parent': againstSubject(({ ship, turret, Blast }) => ({
      target: turret,
      source: ship,
      event: Blast,
    })),
    'rx-world:bubbling-to-world': againstSubject(({ world, turret, Blast }) => ({
      target: turret,
      source: world,
      event: Blast,
    })),
  },
};

const bytesUnheard =
  (eventName) =>
  (rx, { smoke }) => {
    const count = smoke ? 100 : 1_000_000;
    const { world, turret, [eventName]: event } = createScene(rx);
    const bystander = world.spawn();
    const data = { damage: 1 };
    let heard = 0;
    rx.events$(bystander, event).subscribe(() => heard++);
    const play = () => {
      for (let i = 0; i < count; i++) rx.emit(turret, event, data);
    };
    play();
    retainedBytes();
    const bytes = allocatedBy(play);
    rx.emit(bystander, event, data);
    assert.equal(heard, 1);
    return { value: bytes / count, detail: `${bytes} B for ${count} events` };
  };

export const unheardEvent = {
  name: 'unheard_event',
  work: 'bytes allocated for an event with no subscriber on its path',
  unit: 'B',
  // Far less than any object takes, which leaves room only for the cost of measuring.
  hold: 0.1,
  once: true,
  variants: { 'rx-world:plain': bytesUnheard('Hit'), 'rx-world:bubbling': bytesUnheard('Blast') },
};
