import { describe, expect, test } from '@jest/globals';
import { buildSync } from 'esbuild';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { component, Entity, World } from 'rx-world';
import { createRegistry, load, save, type Registry, type StandardSchema } from 'rx-world/persist';
import { Subject } from 'rxjs';
import { refusal } from '../../helpers';
import { Dead, Goblin, Health, Item, registry } from '../scene';

const copyOf = (entity: Entity, from: Registry, to = from): Entity =>
  load(new World(), to, save(entity, from))[0];
const holding = (part: object): Entity => new Entity().add(part);

describe('a registry', () => {
  test('finds types by name in any letter case, and names by type', () => {
    expect([registry.typeOf('hEALTH'), registry.typeOf('constructor')]).toEqual([
      Health,
      undefined,
    ]);
    expect(registry.nameOf(Goblin)).toBe('Goblin');
    expect(createRegistry({ Dead }).names).toEqual(['Dead', 'Disabled']);
  });

  test.each([
    [{ a: Dead, A: Health }, 'letter case alone'],
    [{ a: Dead, b: Dead }, 'already stored as a'],
    [{ $a: Dead }, 'does not start with $'],
    [{ a: undefined }, 'got undefined'],
    [{ a: { type: Health, encode: () => 1 } }, 'go together'],
    [{ a: { type: Health, omits: [] } }, 'only the options'],
    [{ a: { type: Health, version: 0 } }, 'whole number'],
    [{ a: { type: Health, version: 2, migrations: { 1: () => 1 } } }, 'that it leads to'],
  ])('refuses mistake %#', (types, message) => {
    expect(refusal(() => createRegistry(types as never)).message).toContain(message);
  });

  test('leaves out fields, which load as their defaults', () => {
    const lean = createRegistry({ Health: { type: Health, omit: ['max'] } });
    const entity = holding(Health({ hp: 1, max: 2 }));
    expect(save(entity, lean)).not.toContain('max');
    expect(copyOf(entity, registry, lean).require(Health)).toEqual({ hp: 1, max: 100 });
  });

  test('runs migrations in order, from the stored version only', () => {
    const Old = component('Old', { life: 0 });
    const first = createRegistry({ Health: Old });
    const migrations = {
      2: ({ life }: { life: number }) => ({ hp: life }),
      3: ({ hp }: { hp: number }) => ({ hp: hp * 10 }),
    };
    const third = createRegistry({ Health: { type: Health, version: 3, migrations } });
    const migrated = copyOf(holding(Old({ life: 4 })), first, third);
    expect(copyOf(migrated, third).require(Health)).toEqual({ hp: 40, max: 100 });
    expect(refusal(() => copyOf(migrated, third, first)).code).toBe('NEWER_VERSION');
    const gap = createRegistry({ Health: { type: Health, version: 2 } });
    expect(refusal(() => copyOf(holding(Old), first, gap)).message).toContain('no migration to 2');
  });

  test("loads a schema's output, and reports its issue in place", () => {
    const withSchema = (validate: StandardSchema['~standard']['validate'], hp: unknown) => {
      const checked = createRegistry({
        Health: { type: Health, schema: { '~standard': { validate } } },
      });
      return load(new World(), checked, [{ Health: { hp } }])[0].require(Health).hp;
    };
    expect(
      withSchema((data) => ({ value: { hp: Number((data as { hp: string }).hp) } }), '5'),
    ).toBe(5);
    const issues = [{ message: 'too small', path: [{ key: 'hp' }] }];
    expect(refusal(() => withSchema(() => ({ issues }), -1)).message).toContain(
      'at entities[0].Health.hp, the schema says "too small"',
    );
    expect(refusal(() => withSchema(() => Promise.reject(new Error()), 1)).message).toContain(
      'synchronous',
    );
  });
});

describe('a class', () => {
  test('comes back although its constructor needs arguments', () => {
    expect(copyOf(holding(new Item(' key ')), registry).require(Item)).toStrictEqual(
      new Item('key'),
    );
  });

  test('comes back with methods and getters from one minified build in another', () => {
    const build = (body: string, text?: string): unknown => {
      const contents = `
        import { World } from './index';
        import { createRegistry, load, save } from './data/persist';
        class Rectangle {
          constructor(size) { this.width = size.width; this.height = size.height; }
          get area() { return this.width * this.height; }
          scaled(by) { return this.area * by; }
        }
        const registry = createRegistry({ Shape: Rectangle });
        const world = new World();
        ${body}`;
      const resolveDir = fileURLToPath(new URL('../../../src', import.meta.url));
      const [{ text: code }] = buildSync({
        stdin: { contents, resolveDir },
        bundle: true,
        minify: true,
        write: false,
      }).outputFiles;
      expect(code).not.toContain('Rectangle');
      const globals = { text, result: undefined };
      runInNewContext(code, globals);
      return globals.result;
    };
    const text = build(
      'world.spawn(new Rectangle({ width: 2, height: 3 })); result = save(world, registry);',
    ) as string;
    const read =
      'const r = load(world, registry, text)[0].get(Rectangle); result = [r instanceof Rectangle, r.area, r.scaled(2)].join();';
    expect(build(read, text)).toBe('true,6,12');
  });

  test('keeps #private state that it shows through a getter and a setter', () => {
    class Gauge {
      max = 10;
      #level = 0;
      get level(): number {
        return this.#level;
      }
      set level(level: number) {
        this.#level = Math.min(level, this.max);
      }
    }
    const gauge = Object.assign(new Gauge(), { max: 50, level: 40 });
    expect(copyOf(holding(gauge), createRegistry({ Gauge })).require(Gauge).level).toBe(40);
  });

  test('with hidden #private state is refused until it has encode and decode', () => {
    class Secret {
      readonly #word: string;
      constructor(word: string) {
        this.#word = word;
      }
      tell(): string {
        return this.#word;
      }
    }
    const entity = holding(new Secret('plum'));
    expect(refusal(() => save(entity, createRegistry({ Secret }))).message).toContain('#private');
    const custom = createRegistry({
      Secret: {
        type: Secret,
        encode: (secret) => secret.tell(),
        decode: (word: string) => new Secret(word),
      },
    });
    expect(copyOf(entity, custom).require(Secret).tell()).toBe('plum');
  });

  test('under several symbols comes back under each', () => {
    const [LEFT, RIGHT] = [Symbol('hand'), Symbol('hand')];
    class Hand {
      constructor(
        readonly name: symbol,
        public grip = 0,
      ) {}
    }
    const entity = new Entity().add(new Hand(LEFT, 1), new Hand(RIGHT, 2));
    expect(refusal(() => save(entity, createRegistry({ Hand }))).code).toBe('UNSAVABLE');
    const hands = createRegistry({
      Left: { type: LEFT, create: () => new Hand(LEFT) },
      Right: { type: RIGHT, create: () => new Hand(RIGHT) },
    });
    expect(copyOf(entity, hands).components).toStrictEqual([new Hand(LEFT, 1), new Hand(RIGHT, 2)]);
  });
});

describe('a subclass of Entity', () => {
  test('does not get back a component that was taken off it', () => {
    const copy = copyOf(new Goblin('Snag').remove(Health), registry) as Goblin;
    expect([copy instanceof Goblin, copy.nickname, copy.has(Health)]).toEqual([
      true,
      'Snag',
      false,
    ]);
  });

  test('keeps fields that are its components, and its own streams', () => {
    class Hero extends Entity {
      readonly health = this.add(Health).require(Health);
      readonly hurt$ = new Subject<void>();
    }
    const hero = new Hero().set(Health, { hp: 3 });
    const copy = copyOf(hero, createRegistry({ Hero, Health })) as Hero;
    expect(copy.health).toBe(copy.require(Health));
    expect([copy.health.hp, copy.hurt$ === hero.hurt$, copy.id === hero.id]).toEqual([
      3,
      false,
      false,
    ]);
  });

  test('is a working entity although its constructor needs arguments', () => {
    class Door extends Entity {
      readonly code: string;
      constructor(code: string) {
        super();
        this.code = code.toUpperCase();
      }
    }
    const copy = copyOf(new Door('a').add(Dead), createRegistry({ Door, Dead })) as Door;
    expect([copy instanceof Door, copy.code, copy.isAlive, copy.has(Dead)]).toEqual([
      true,
      'A',
      true,
      true,
    ]);
  });
});
