import { describe, expect, it } from '@jest/globals';
import { component, DisposeBag, System, SystemGroup, tag, World } from 'rx-world';
import { Health, LEFT_HAND, Position, refusal } from '../../helpers';
import { bad, expectRefused, setUp, type Scene } from './scene';

describe('other misuse', () => {
  const cases: [string, string, RegExp, (scene: Scene) => unknown][] = [
    [
      'require of a missing component',
      'MISSING_COMPONENT',
      /Health/,
      ({ entity }) => entity.require(Health),
    ],
    [
      'set of a missing component',
      'MISSING_COMPONENT',
      /Health/,
      ({ entity }) => entity.set(Health, {}),
    ],
    [
      'changed of a missing symbol',
      'MISSING_COMPONENT',
      /LeftHand/,
      ({ entity }) => entity.changed(LEFT_HAND),
    ],
    [
      'a number as a patch',
      'INVALID_ARGUMENT',
      /Position/,
      ({ entity }) => entity.set(Position, bad(5)),
    ],
    [
      'null as a patch',
      'INVALID_ARGUMENT',
      /Position/,
      ({ entity }) => entity.set(Position, bad(null)),
    ],
    [
      'single on an empty query',
      'NOT_SINGLE',
      /Health/,
      ({ world }) => world.query(Health).single(),
    ],
    [
      'an entity of another world',
      'OTHER_WORLD',
      /entity \d+/,
      ({ entity }) => new World().addEntity(entity),
    ],
    [
      'a plain object as an entity',
      'INVALID_ARGUMENT',
      /entity/i,
      ({ world }) => world.addEntity(bad({ id: 1 })),
    ],
    [
      'removing undefined',
      'INVALID_ARGUMENT',
      /undefined/,
      ({ world }) => world.removeEntity(bad(undefined)),
    ],
    [
      'a system added twice',
      'DUPLICATE_SYSTEM',
      /system/,
      ({ world, system }) => world.addSystem(system),
    ],
    [
      'a system with no update',
      'INVALID_SYSTEM',
      /update/,
      ({ world }) => world.addSystem(bad({})),
    ],
    [
      'a System class for an instance',
      'INVALID_SYSTEM',
      /instance/,
      ({ world }) => world.addSystem(bad(System)),
    ],
    [
      'an async batch',
      'ASYNC_BATCH',
      /async/,
      ({ world }) =>
        world.batch(
          bad(async () => {
            world.spawn(Health);
            await Promise.resolve();
          }),
        ),
    ],
    [
      'a batch with no function',
      'INVALID_ARGUMENT',
      /function/,
      ({ world }) => world.batch(bad(1)),
    ],
    [
      'each with no function',
      'INVALID_ARGUMENT',
      /function/,
      ({ world }) => world.query().each(bad(1)),
    ],
    [
      'an effect with no function',
      'INVALID_ARGUMENT',
      /function/,
      ({ world }) => world.query().effect(bad(1)),
    ],
    ['a number in a bag', 'INVALID_ARGUMENT', /bag/i, () => new DisposeBag().add(bad(1))],
    [
      'a limit that is NaN',
      'INVALID_ARGUMENT',
      /maxReactions/,
      () => new World({ maxReactions: NaN }),
    ],
    [
      'an error handler that is text',
      'INVALID_ARGUMENT',
      /onSystemError/,
      () => new World({ onSystemError: bad('log') }),
    ],
    [
      'a definition with no defaults',
      'INVALID_ARGUMENT',
      /Mana/,
      () => component('Mana', bad(undefined)),
    ],
    ['null as the options of a world', 'INVALID_ARGUMENT', /options/, () => new World(bad(null))],
    [
      'a fixed step that is text',
      'INVALID_ARGUMENT',
      /fixedStep/,
      () => new World({ fixedStep: bad('0.5') }),
    ],
    [
      'an endless fixed step',
      'INVALID_ARGUMENT',
      /fixedStep/,
      () => new World({ fixedStep: Infinity }),
    ],
    [
      'a phase in place of options',
      'INVALID_ARGUMENT',
      /options/,
      ({ world }) => world.addSystem(() => {}, bad('fixed')),
    ],
    [
      'null as the options of a member',
      'INVALID_ARGUMENT',
      /options/,
      () => new SystemGroup().add(() => {}, bad(null)),
    ],
    [
      'null as the options of a reader',
      'INVALID_ARGUMENT',
      /options/,
      ({ world }) => world.query().reader(bad(null)),
    ],
    ['a tag with no name', 'INVALID_ARGUMENT', /name/, () => tag(bad(undefined))],
  ];

  it.each(cases)('refuses %s with %s', (_name, code, mention, misuse) => {
    expectRefused(code, mention, misuse);
  });

  it('says how many members single found', () => {
    const world = new World();
    for (let count = 0; count < 3; count++) world.spawn(Position);
    const error = refusal(() => world.query(Position).single());
    expect(error.code).toBe('NOT_SINGLE');
    expect(error.message).toContain('3');
  });

  it('refuses update inside update, and finishes the outer frame', () => {
    const { world, log } = setUp();
    world.addSystem(() => log.push(refusal(() => world.update(5)).code));
    world.addSystem(() => log.push(refusal(() => world.update(5)).message));
    world.update(1);
    expect(log).toEqual(['system ran', 'NESTED_UPDATE', expect.stringMatching(/^Cannot .*update/)]);
    expect(world.time).toMatchObject({ delta: 1, elapsed: 1, frame: 1 });
  });

  it('refuses a System that is in another world, and leaves it there', () => {
    const system = new System();
    const home = new World().addSystem(system);
    const other = new World();
    expect(refusal(() => other.addSystem(system)).code).toBe('DUPLICATE_SYSTEM');
    other.removeSystem(system);
    expect(system.world).toBe(home);
    expect(system.bag.isDisposed).toBe(false);
  });

  it('never removes an entity from a world other than its own', () => {
    const { world, entity, log } = setUp();
    const other = new World();
    other.spawn(Position);
    try {
      other.removeEntity(entity);
    } catch (error) {
      expect(error).toMatchObject({ code: 'OTHER_WORLD' });
    }
    expect([entity.world === world, other.size, log]).toEqual([true, 1, []]);
  });
});
