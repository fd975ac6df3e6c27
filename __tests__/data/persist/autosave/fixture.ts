import { afterEach, beforeEach } from '@jest/globals';
import { relation, setWarningHandler, World, type Warning } from 'rx-world';
import {
  autosave,
  createRegistry,
  load,
  save,
  type Autosave,
  type AutosaveOptions,
} from 'rx-world/persist';
import { Health, record } from '../../../helpers';

export const Likes = relation('Likes');
export const registry = createRegistry({ Health, Likes });

export function saveOf(hp: number): string {
  const world = new World();
  world.spawn(Health({ hp }));
  return save(world, registry);
}

export function pointsOf(world: World): number[] {
  return world.query(Health).entities.map((entity) => entity.require(Health).hp);
}

export function pointsIn(text: string): number[] {
  const world = new World();
  load(world, registry, text);
  return pointsOf(world);
}

export function states(saver: Autosave): unknown[] {
  return record(saver.status$, ({ state }) => state);
}

/** An autosave on a storage that logs the hit points in each write. `gate` decides how a write ends. */
export function start(text: string | undefined, options: Partial<AutosaveOptions> = {}) {
  const world = new World();
  const writes: number[][] = [];
  const disk = { text, gate: (): unknown => undefined };
  const set = (_key: string, next: string) => {
    const result = disk.gate();
    writes.push(pointsIn((disk.text = next)));
    return result;
  };
  const storage = { get: () => disk.text, set };
  const saver = autosave(world, registry, { key: 'game', storage, debounceMs: 100, ...options });
  const hit = (hp: number) => world.query(Health).single().set(Health, { hp });
  return { world, saver, disk, writes, hit, log: states(saver) };
}

/** Gives a list that holds the warnings of the running test. */
export function collectWarnings(): Warning[] {
  const warnings: Warning[] = [];
  beforeEach(() => {
    warnings.length = 0;
    setWarningHandler((warning) => warnings.push(warning));
  });
  afterEach(() => setWarningHandler());
  return warnings;
}
