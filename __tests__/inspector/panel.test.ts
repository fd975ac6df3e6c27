import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { createRequire } from 'node:module';
import { component, createLoop, defineStates, packed, relation, tag, World } from 'rx-world';
import { mountInspector } from 'rx-world/inspector';
import { transaction } from 'rx-world/persist';
import { refusal } from '../helpers';

const { JSDOM } = createRequire(import.meta.url)('jsdom') as {
  JSDOM: new () => { window: Window };
};
const Unit = component('Unit', { name: 'Ann', hp: 10, isReady: false, path: [1] });
const Body = packed('Body', { x: 'f64' });
const [Red, Blue] = [tag('Red'), tag('Blue')];
const Likes = relation('Likes');
let world: World;
let page: Document | undefined;
// Jest takes apart any value that is assigned to a global, and a document does not bear that.
Object.defineProperty(globalThis, 'document', { configurable: true, get: () => page });

const all = (selector: string) => [
  ...document.body.firstElementChild!.shadowRoot!.querySelectorAll<HTMLInputElement>(selector),
];
const texts = (selector: string) => all(selector).map(({ textContent }) => textContent);
const press = (text: string) => all('button')[texts('button').indexOf(text)].click();
const field = (label: string) => all(`input[aria-label="${label}"]`)[0];
const wait = (ms = 200) => jest.advanceTimersByTime(ms);

function type(label: string, value: string): void {
  field(label).value = value;
  for (const name of ['input', 'change'])
    field(label).dispatchEvent(new document.defaultView!.Event(name));
}

beforeEach(async () => {
  page = new JSDOM().window.document;
  await new Promise((loaded) => document.addEventListener('load', loaded));
  jest.useFakeTimers({ doNotFake: ['Date', 'nextTick'] });
  world = new World();
});

afterEach(() => {
  world.dispose();
  page = undefined;
  jest.restoreAllMocks();
  jest.useRealTimers();
});

test('a search matches ids, component names and text, and follows the world', () => {
  const [ann, bob] = [world.spawn(Unit, Red), world.spawn(Unit({ name: 'Bob' }))];
  mountInspector(world);
  type('Search entities', `#${bob.id} bOb`);
  expect(texts('.row b')).toEqual([`#${bob.id}`]);
  type('Search entities', 'red');
  expect(texts('.row b')).toEqual([`#${ann.id}`]);
  bob.add(Red);
  wait(1400);
  expect(texts('.row b')).toHaveLength(2);
});

test('a state shows with the name of its set, can be searched for, and is followed', () => {
  const Mood = defineStates('Mood', ['idle', 'chasing']);
  const guard = world.spawn(Mood.idle);
  world.spawn(Mood.chasing);
  mountInspector(world);
  type('Search entities', 'idle');
  expect(texts('.row b')).toEqual([`#${guard.id}`]);
  all('.row')[0].click();
  wait();
  expect(texts('.detail section')).toEqual(['Mood.idle']);
  guard.add(Mood.chasing);
  wait();
  expect(texts('.detail section')).toEqual(['Mood.chasing']);
});

test('a row shows a name, or else a title, or else a label, as text, and follows it', () => {
  const Card = component('Card', { label: 'low', title: '' });
  const Numbered = component('Numbered', { name: 7 });
  const Owes = relation('Owes', { data: { name: 'rent' } });
  const card = world.spawn(Card({ title: 'Fix it' }));
  world.spawn(Card({ title: 'Ignored' }), Unit({ name: '<img src=x>' }));
  world.spawn(Card({ title: '  ' }));
  world.spawn(Numbered, Body, Red, Owes(card));
  mountInspector(world);
  expect(texts('.row .name')).toEqual(['Fix it', '<img src=x>', 'low', '']);
  expect(all('img')).toEqual([]);
  card.set(Card, { title: 'Fixed' });
  wait();
  expect(texts('.row .name')[0]).toBe('Fixed');
});

test('a name that comes from a getter is shown, and can be searched', () => {
  class Person {
    get name(): string {
      return 'Grace Hopper';
    }
  }
  world.spawn(Unit);
  world.spawn(new Person());
  mountInspector(world);
  type('Search entities', 'hopper');
  expect(texts('.row .name')).toEqual(['Grace Hopper']);
});

test('fields are live and can be edited, and a bad edit changes nothing', () => {
  const unit = world.spawn(Unit, Body).require(Unit);
  mountInspector(world);
  all('.row')[0].click();
  unit.hp = 7;
  wait();
  expect(field('hp').value).toBe('7');
  type('path', '[2, 3]');
  type('x', '1.5');
  field('isReady').click();
  type('hp', 'many');
  expect(texts('.problem')).toEqual(['"many" is not a number.']);
  expect(unit).toEqual({ name: 'Ann', hp: 7, isReady: true, path: [2, 3] });
  expect(world.query(Body).single().require(Body).x).toBe(1.5);
});

test('text with line breaks is edited as JSON, so that it keeps them', () => {
  const unit = world.spawn(Unit({ name: 'a\nb' })).require(Unit);
  mountInspector(world);
  all('.row')[0].click();
  type('name', field('name').value.replace('b', 'c'));
  expect(unit.name).toBe('a\nc');
});

test('a search goes on past a getter that throws', () => {
  Object.defineProperty(world.spawn(Unit).require(Unit), 'name', {
    get() {
      throw new Error('unreadable');
    },
  });
  const bob = world.spawn(Unit({ name: 'Bob' }));
  mountInspector(world);
  type('Search entities', 'bob');
  expect(texts('.row b')).toEqual([`#${bob.id}`]);
});

test('what is being typed survives writes to the entity, even ones that add or replace', () => {
  const entity = world.spawn(Unit, Body, Likes(world.spawn()));
  mountInspector(world);
  all('.row')[1].click();
  const input = field('name');
  input.focus();
  input.value = 'Be';
  entity.add(Red, Unit({ hp: 3 }));
  wait();
  expect([input.isConnected, field('name').value, field('hp').value]).toEqual([true, 'Be', '3']);
  type('name', 'Bea');
  expect(entity.require(Unit)).toMatchObject({ name: 'Bea', hp: 3 });
});

test('the details follow tags and links in both directions', () => {
  const liked = world.spawn(Red);
  const fan = world.spawn(Likes(liked));
  mountInspector(world);
  all('.row')[0].click();
  liked.remove(Red).add(Blue);
  wait();
  expect(texts('h3')).toEqual(['Blue', 'Likes ← 1']);
  all('.link')[0].click();
  expect(texts('h2, h3')).toEqual([`#${fan.id}`, `Likes → #${liked.id}`]);
});

test('a getter that throws is shown, and the panel stays usable', () => {
  const Broken = component('Broken', () => ({ value: 0 }));
  Object.defineProperty(world.resources.add(Broken).require(Broken), 'value', {
    get() {
      throw new Error('unreadable');
    },
  });
  world.spawn(Unit);
  mountInspector(world);
  expect(texts('.status')).toEqual(['Error: unreadable']);
  all('.row')[0].click();
  expect(field('hp').value).toBe('10');
});

test('the log shows writes as text, omits those rolled back, and expires', () => {
  const entity = world.spawn(Unit);
  mountInspector(world, { logSeconds: 2 });
  world.batch(() => entity.set(Unit, { name: '<img>' }), '<hr>');
  const failing = () => {
    entity.add(Red);
    throw new Error('no');
  };
  expect(() => transaction(world, failing)).toThrow('no');
  press('Log');
  expect(texts('.line > *')).toEqual([
    `#${entity.id}`,
    'change',
    'Unit name: "Ann" → "<img>"',
    '<hr>',
  ]);
  expect(all('img, hr')).toEqual([]);
  wait(2200);
  expect(all('.line')).toEqual([]);
});

test('queries show sizes and subscribers, and systems can be switched and stepped', () => {
  const update = jest.fn();
  world.addSystem({ update }, { name: 'move' }).spawn(Red);
  const subscription = world.query(Red).added$.subscribe();
  mountInspector(world, { loop: createLoop(world) });
  press('Queries');
  expect(texts('td').slice(-3)).toEqual(['Red', '1', '1']);
  subscription.unsubscribe();
  wait();
  expect(texts('td').slice(-3)).toEqual(['Red', '1', '0']);
  press('Systems');
  press('Step');
  all('td input')[0].click();
  press('Step');
  expect([world.time.frame, update.mock.calls.length]).toEqual([2, 1]);
});

test('closed, it has no timer, logs no write and times no system', () => {
  // The log reads a field back after each write to it, which nothing else does.
  const readBack = jest.fn();
  let isWritten = false;
  class Probe {
    #level = 0;
    get level() {
      if (isWritten) readBack();
      return this.#level;
    }
    set level(level: number) {
      this.#level = level;
      isWritten = true;
    }
  }
  const probed = world.spawn(new Probe());
  const clock = jest.spyOn(performance, 'now');
  world.addSystem(() => {
    probed.set(Probe, { level: world.time.frame + 1 });
    isWritten = false;
  });
  const inspector = mountInspector(world, { open: false });
  const work = () => {
    jest.clearAllMocks();
    world.update(1);
    return [jest.getTimerCount(), readBack.mock.calls.length, clock.mock.calls.length];
  };
  expect(work()).toEqual([0, 0, 0]);
  press('Inspect');
  expect(work()).toEqual([1, 1, 2]);
  press('×');
  expect([work(), inspector.isOpen]).toEqual([[0, 0, 0], false]);
});

test('it leaves the page with its world, and does nothing where there is no page', () => {
  mountInspector(world);
  world.dispose();
  expect([document.body.children.length, jest.getTimerCount()]).toEqual([0, 0]);
  page = undefined;
  expect(mountInspector(new World()).isOpen).toBe(false);
});

test('a component that is a set or a long array is summed up, and none has more than 200 rows', () => {
  const Keys = component('Keys', () => new Set(['brass']));
  const Heights = component('Heights', () => new Uint8Array(1000));
  const Scores = component('Scores', () => Object.fromEntries(new Uint8Array(300).entries()));
  const Pair = component('Pair', () => [1, 2]);
  world.resources.add(Keys, Heights, Scores, Pair);
  mountInspector(world);
  expect(texts('section > .value').filter(Boolean)).toEqual([
    'Set ["brass"]',
    'Uint8Array [0, 0, 0, 0, 0, 0, 0, 0, …]',
    '… and 100 more',
  ]);
  expect(all('.field')).toHaveLength(200 + 2);
});

test('a container that was not found is refused', () => {
  const { message } = refusal(() => mountInspector(world, { container: null as never }));
  expect(message).toMatch(/^Cannot mount the inspector: got null/);
});

test('the optional and nullable fields of a record without defaults come, go and can be edited', () => {
  const Ticket = component<{ id: number; owner?: string | null }>('Ticket');
  const ticket = world.spawn(Ticket({ id: 1 }));
  mountInspector(world);
  all('.row')[0].click();
  ticket.set(Ticket, { owner: null });
  wait();
  expect(field('owner').value).toBe('null');
  type('owner', '"Ada"');
  expect(ticket.require(Ticket)).toEqual({ id: 1, owner: 'Ada' });
  ticket.add(Ticket({ id: 1 }));
  wait();
  expect(texts('.field .dim')).toEqual(['id']);
});
