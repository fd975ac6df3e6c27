import { inState, World } from 'rx-world';
import { reportCollisions } from './collisions';
import { Field, Helm, Score, Session } from './components';
import { showFireworks } from './fireworks';
import { motion, STEP } from './motion';
import { grantPowers } from './powers';
import { splitRocks } from './rocks';
import { playRounds } from './round';
import { keepScore } from './scoring';
import { piloting } from './ship';
import { sparks } from './sparks';
import { Clock, Screen } from './states';

/** The rules. They know nothing of the page, the renderer or the devices. */
export function createGame(): World {
  // Timers and lifetimes count fixed steps, so a bullet flies as far at any frame rate.
  const world = new World({ fixedStep: STEP, timers: 'fixed' });
  world.resources.add(Field, Session, Score, Helm);

  world
    .addSystem(piloting(world), { name: 'pilot', phase: 'fixed', runIf: inState(Screen.playing) })
    .addSystem(motion(world), { phase: 'fixed' })
    .addSystem(sparks(world));

  reportCollisions(world);
  splitRocks(world);
  keepScore(world);
  grantPowers(world);
  showFireworks(world);
  playRounds(world);

  world.resources.add(Screen.title, Clock.running);
  return world;
}
