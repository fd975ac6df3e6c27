import assert from 'node:assert';
import fc from 'fast-check';
import { insertSource, moveSource, sortSources, type Entity } from 'rx-world';
import { compareQuery } from '../compare';
import type { Cell } from '../naive/entity';
import {
  closure,
  fitting,
  linksTo,
  linkType,
  relationNames,
  relations,
  rulesOf,
  targetsOf,
  type Link,
} from '../naive/links';
import type { Model } from '../naive/model';
import { amount, command, index, pick, terms } from './command';

export const relationName = fc.constantFrom(...relationNames);

const pickLink = ({ living }: Model, which: number): Link | undefined =>
  pick(
    living.flatMap(({ links }) => links),
    which,
  );

/** Turns any number into a position among the other sources, and the rank that belongs there. */
function position({ living }: Model, link: Omit<Link, 'rank'>, at: number | null) {
  const ranks = linksTo(living, link)
    .filter(({ source }) => source !== link.source)
    .map(({ rank }) => rank);
  const place = at === null ? ranks.length : at % (ranks.length + 1);
  const before = ranks[place - 1] ?? (ranks[0] ?? 0) - 2;
  return { place, rank: (before + (ranks[place] ?? before + 2)) / 2 };
}

export const link = command(
  'link',
  12,
  { name: relationName, from: index, to: fc.nat(3), n: amount, at: fc.option(index, { freq: 2 }) },
  (simulation, { name, from, to, n, at }) => {
    const { model } = simulation;
    const source = pick(model.living, from);
    const target = pick(model.living, to);
    if (!source || !target) return;
    const { data, exclusive, acyclic } = rulesOf(name);
    const input = relations[name](target.real, data && { n });
    if (acyclic && closure([target], (entity) => targetsOf(entity, name)).has(source)) {
      simulation.count('cycle');
      return assert.throws(() => source.real.add(input), { code: 'RELATION_CYCLE' });
    }
    const cell: Cell | undefined = data && {
      kind: { place: 'Stats', answers: [] },
      n,
      announced: 0,
    };
    const [old] = fitting(source.links, { name, target });
    const { place, rank } = position(model, { name, source, target }, at);
    model.step(source, () => {
      const kept = source.links.filter((other) => !exclusive || other.name !== name);
      if (!old) source.links = [...kept, { name, source, target, cell, rank }];
      else if (cell)
        source.links = source.links.map((other) => (other === old ? { ...old, cell } : other));
    });
    if (old || at === null) source.real.add(input);
    else insertSource(source.real, input, place);
  },
);

export const linkWrites = [
  link,

  command('unlink', 3, { which: index, all: fc.boolean() }, ({ model }, { which, all }) => {
    const found = pickLink(model, which);
    if (!found) return;
    const { source, name } = found;
    const term = all ? { name } : found;
    const gone = fitting(source.links, term);
    model.step(
      source,
      () => (source.links = source.links.filter((other) => !gone.includes(other))),
    );
    source.real.remove(linkType(term));
  }),

  command('set a link', 3, { which: index, n: amount }, ({ model }, { which, n }) => {
    const found = pickLink(model, which);
    const cell = found?.cell;
    if (!cell) return;
    if (cell.n !== n) model.step(found.source, () => (cell.n = n), { cell, previous: cell.n });
    found.source.real.set(linkType(found), { n });
  }),

  command('moveSource', 3, { which: index, at: index }, ({ model }, { which, at }) => {
    const found = pickLink(model, which);
    if (!found) return;
    const { source, name, target } = found;
    const { place, rank } = position(model, found, at);
    source.links = source.links.map((other) => (other === found ? { ...found, rank } : other));
    moveSource(source.real, relations[name](target.real), place);
  }),

  command('sortSources', 2, { which: index, by: index }, ({ model }, { which, by }) => {
    const found = pickLink(model, which);
    if (!found) return;
    const { name, target } = found;
    const links = linksTo(model.living, { name, target });
    const keys = new Map(links.map(({ source }, place) => [source.real, (place * by) % 3]));
    const compare = (a: Entity, b: Entity): number => keys.get(a)! - keys.get(b)!;
    links.sort((a, b) => compare(a.source.real, b.source.real));
    links.forEach((link, rank) => {
      const { source } = link;
      source.links = source.links.map((other) => (other === link ? { ...link, rank } : other));
    });
    sortSources(target.real, relations[name], compare);
  }),
];

export const linkQuery = command(
  'link query',
  3,
  { which: index, any: fc.boolean(), terms },
  ({ model }, { which, any, terms }) => {
    const found = pickLink(model, which);
    if (!found) return;
    const term = { name: found.name, target: any ? undefined : found.target };
    compareQuery(model, model.query(terms.slice(0, 1), term));
  },
);
