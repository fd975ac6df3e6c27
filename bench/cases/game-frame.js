import assert from 'node:assert/strict';
import { SENT, createModel } from '../game/model.js';
import { faster } from '../harness/targets.js';

const name = 'game_frame';

/** Frames before the timing starts, by which as many units catch fire as stop burning. */
const SETTLING_FRAMES = 20;

/** What a receiver of patches should hold, as text, by the id of the entity and the component's name. */
function sentState(units, ids) {
  const state = new Map();
  units.forEach((unit, slot) => {
    for (const type of SENT) {
      if (unit[type]) state.set(`${ids[slot]} ${type}`, JSON.stringify(unit[type]));
    }
  });
  return state;
}

function applyPatch(state, { removed, written }) {
  for (const id of removed) for (const type of SENT) state.delete(`${id} ${type}`);
  for (const [id, type, value] of written) state.set(`${id} ${type}`, JSON.stringify(value));
}

function checkComponents({ entities, types }, units) {
  for (const [typeName, type] of Object.entries(types)) {
    assert.equal(
      JSON.stringify(entities.map((entity) => entity.get(type))),
      JSON.stringify(units.map((unit) => unit[typeName])),
      `${typeName} differs from the model`,
    );
  }
}

function checkRanking(ranking, entities, units) {
  const slots = [...units.keys()].filter((slot) => units[slot].Score);
  slots.sort((a, b) => units[b].Score.points - units[a].Score.points);
  assert.equal(ranking.length, slots.length);
  assert.ok(slots.every((slot, rank) => ranking[rank] === entities[slot]));
}

const variant =
  (file) =>
  async (library, { smoke }) => {
    const count = smoke ? 1000 : 10_000;
    const size = { count, churn: count / 100 };
    const { createGame } = await import(`../game/${file}.js`);
    const last = {};
    const game = createGame(library, {
      ...size,
      onPatch: (patch) => (last.patch = patch),
      onRanking: (ranking) => (last.ranking = ranking),
    });
    const model = createModel(size);
    const expectedState = () => sentState(model.units, game.entities.map(game.idOf));
    for (let i = 0; i < SETTLING_FRAMES; i++) {
      game.frame();
      model.frame();
    }

    let modelSteps = 0;
    return {
      step: game.frame,
      check(steps) {
        for (; modelSteps < steps; modelSteps++) model.frame();
        // The patch of one more frame must take a receiver from this state to the next.
        const received = expectedState();
        game.frame();
        model.frame();
        applyPatch(received, game.readPatch(last.patch));
        assert.deepEqual(received, expectedState());
        checkComponents(game, model.units);
        checkRanking(last.ranking, game.entities, model.units);
      },
    };
  };

export const gameFrame = {
  name,
  work: 'a frame of 12 systems over 10,000 entities, of which 100 are replaced and 2,500 move; a sorted view of 1,000 and a patch are delivered',
  unit: 'µs',
  stretch: 2,
  variants: { 'rx-world': variant('rx-world'), koota: variant('koota') },
  targets: [faster({ cases: [name], peers: ['koota'] })],
};
