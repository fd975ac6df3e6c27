import { computed, signal } from '@angular/core';
import { expect, test } from '@jest/globals';
import { component, createIndex, createView, World, type Entity, type ViewOptions } from 'rx-world';
import { warningsOf } from '../../helpers';

type Ticket = { rank: number; open: boolean; onClick?: () => void };
const Ticket = component<Ticket>('Ticket', { rank: 0, open: true });
const isOpen = (_entity: Entity, ticket: Ticket): boolean => ticket.open;
const rankOf = (_entity: Entity, ticket: Ticket): number => ticket.rank;

function createWorld(): World {
  const world = new World();
  for (const rank of [2, 3, 1]) world.spawn(Ticket({ rank, open: rank !== 3 }));
  return world;
}

function show(options: Partial<Record<keyof ViewOptions<[]>, unknown>>, world = createWorld()) {
  let groups: number[][] = [];
  const warnings = warningsOf(() => {
    const view = createView(world.query(Ticket), options as ViewOptions<[Ticket]>);
    groups = [...view.groups.values()].map((group) =>
      group.map((entity) => entity.require(Ticket).rank),
    );
  });
  return { groups, warnings: warnings.map(({ code }) => code) };
}

test.each([
  ['a predicate as where', { where: computed(() => isOpen) }, [[2, 1]]],
  ['nothing as where', { where: signal(undefined) }, [[2, 3, 1]]],
  ['a key function as sortBy', { sortBy: signal(rankOf) }, [[1, 2, 3]]],
  ['an order as sortBy', { sortBy: signal({ key: rankOf, descending: true }) }, [[3, 2, 1]]],
  ['a list as sortBy', { sortBy: signal([isOpen, rankOf]) }, [[3, 1, 2]]],
  ['nothing as sortBy', { sortBy: signal(undefined) }, [[2, 3, 1]]],
  ['a function as key', { sortBy: { key: signal(rankOf) } }, [[1, 2, 3]]],
  [
    'a function as compare',
    { sortBy: { key: rankOf, compare: signal((a: number, b: number) => b - a) } },
    [[3, 2, 1]],
  ],
  ['a function as groupBy', { groupBy: signal(isOpen) }, [[2, 1], [3]]],
])(
  'a signal that holds %s gives the rows of its value, and a warning',
  (_name, options, groups) => {
    expect(show(options)).toEqual({ groups, warnings: ['SUSPECT_ARGUMENT'] });
  },
);

test('a view keeps to the first value of a signal, for later rows too', () => {
  const world = createWorld();
  const where = signal(isOpen);
  warningsOf(() => {
    const view = createView(world.query(Ticket), { where });
    where.set(() => false);
    world.spawn(Ticket);
    expect(view.size).toBe(3);
  });
});

test('a where that returns a function of the component keeps the row, and does not call the function', () => {
  const world = createWorld();
  let clicks = 0;
  world.spawn(Ticket({ rank: 9, onClick: () => clicks++ }));
  const where = (_entity: Entity, ticket: Ticket): unknown => ticket.onClick;
  const wrapped = (...args: [Entity, Ticket]): unknown => where(...args);
  expect(show({ where }, world)).toEqual({ groups: [[9]], warnings: [] });
  expect(show({ where: wrapped }, world)).toEqual({ groups: [[9]], warnings: [] });
  expect(clicks).toBe(0);
});

test('a signal that holds a key function indexes by that function, with a warning', () => {
  const keyOf = signal((ticket: Ticket) => ticket.rank);
  const warnings = warningsOf(() =>
    expect(createIndex(createWorld(), Ticket, keyOf).keys()).toEqual([2, 3, 1]),
  );
  expect(warnings.map(({ code }) => code)).toEqual(['SUSPECT_ARGUMENT']);
});

test('a signal that holds a predicate as runIf has that predicate asked, with a warning', () => {
  const sizes: number[] = [];
  const runIf = signal((world: World) => world.size > 0) as never;
  const world = new World().addSystem(({ size }) => sizes.push(size), { runIf });
  const warnings = warningsOf(() => {
    world.update();
    world.spawn();
    world.update();
  });
  expect(sizes).toEqual([1]);
  expect(warnings.map(({ code }) => code)).toEqual(['SUSPECT_ARGUMENT']);
});
