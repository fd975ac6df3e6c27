import assert from 'node:assert';
import { snapshot, snapshot$ } from 'rx-world';
import type { NaiveEntity } from '../naive/entity';
import { hasData, typeOf, type TypeName } from '../naive/kinds';
import type { Context } from './probe';
import { listenToState } from './state';

const show = (value: object | undefined) => JSON.stringify(value && { ...value });

/** A snapshot must show the live value whenever the world is at rest, and must never change. */
export function snapshotState(context: Context, entity: NaiveEntity, name: TypeName): void {
  if (!hasData(name)) return;
  const type = typeOf(name);
  context.probe.checkState = () =>
    assert.equal(show(snapshot(entity.real, type)), show(entity.real.get(type)));
  const hear = (value: object | undefined) => {
    const shown = show(value);
    assert(Object.isFrozen(value), `a snapshot of ${entity.label} is not frozen`);
    context.simulation.finalChecks.push(() => assert.equal(show(value), shown));
  };
  // The probe of `component$` checks when an entity's state streams end.
  listenToState(context, snapshot$(entity.real, type), hear, () => true);
}
