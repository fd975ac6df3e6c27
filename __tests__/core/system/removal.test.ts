import { beforeEach, expect, test } from '@jest/globals';
import { System, SystemGroup, World } from 'rx-world';
import { warningsOf } from '../../helpers';

let log: string[];
beforeEach(() => {
  log = [];
});

class Probe extends System {
  constructor(readonly label: string) {
    super();
  }

  override update(): void {
    log.push(this.label);
  }

  override removedFromWorld(): void {
    log.push(`removed ${this.label}`);
  }
}

test('removeSystem with a name removes every system of that name, inside groups too', () => {
  const world = new World()
    .addSystem(new Probe('a'))
    .addSystem(new Probe('b'), { name: 'other' })
    .addSystem(new SystemGroup(new SystemGroup(new Probe('c'))));
  world.removeSystem('Probe').update();
  expect(log).toEqual(['removed a', 'removed c', 'b']);
});

test('a member that the world removed has left its group, and can join it again', () => {
  const member = new Probe('a');
  const group = new SystemGroup(member);
  const world = new World().addSystem(group).removeSystem(member);
  world.removeSystem(group).addSystem(group).update();
  expect(log).toEqual(['removed a']);
  group.add(member);
  world.update();
  expect(log).toEqual(['removed a', 'a']);
});

test('a group removes a member by name, in a world or not', () => {
  const group = new SystemGroup(new Probe('a'))
    .add(new Probe('b'), { name: 'second' })
    .remove('second');
  const world = new World().addSystem(group);
  world.update();
  group.remove('Probe');
  world.update();
  expect(log).toEqual(['a', 'removed a']);
});

test('a name or a class that matches nothing gets a warning, and an absent system gets none', () => {
  const world = new World().addSystem(new Probe('a'));
  const codes = (action: () => unknown): string[] => warningsOf(action).map(({ code }) => code);
  expect(codes(() => world.removeSystem('Prob'))).toEqual(['SUSPECT_ARGUMENT']);
  expect(codes(() => world.removeSystem(Probe as never))).toEqual(['SUSPECT_ARGUMENT']);
  expect(codes(() => new SystemGroup().remove('Probe'))).toEqual(['SUSPECT_ARGUMENT']);
  expect(codes(() => world.removeSystem(new Probe('b')))).toEqual([]);
  expect(log).toEqual([]);
});
