import assert from 'node:assert';
import { Observable } from 'rxjs';
import type { Entity } from 'rx-world';
import { assertMembers } from '../compare';
import type { NaiveEntity } from '../naive/entity';
import { sameItems } from '../naive/model';
import type { NaiveQuery } from '../naive/query';
import { listen, type Context } from './probe';

/** Makes a callback that holds one resource per member, and checks that each is released once. */
function resources({ simulation, probe, react }: Context, query: NaiveQuery) {
  const running = new Map<NaiveEntity, unknown[]>();
  probe.checkEvents = () => {
    assertMembers(running.keys(), query, 'the running effects');
    for (const [entity, values] of running) {
      assert(sameItems(values, query.values(entity)), `${entity.label} runs with a replaced value`);
    }
  };
  simulation.finalChecks.push(() => assert(running.size === 0, 'a cleanup never ran'));

  return (real: Entity, ...values: unknown[]) => {
    simulation.deliver(() => {
      const entity = simulation.model.find(real);
      assert(query.members.includes(entity), `started for ${entity.label}, which has left`);
      assert(!running.has(entity), `started twice for ${entity.label}`);
      assert(
        sameItems(values, query.values(entity)),
        `started for ${entity.label} with old values`,
      );
      running.set(entity, values);
      simulation.count('start');
      react();
    });
    return () =>
      simulation.handle(() => {
        const entity = simulation.model.find(real);
        assert(running.get(entity) === values, `cleaned up twice for ${entity.label}`);
        running.delete(entity);
        simulation.count('cleanup');
        react();
      });
  };
}

export function effect(context: Context, query: NaiveQuery): void {
  context.probe.subscription.add(query.real.effect(resources(context, query)));
}

export function perEntity(context: Context, query: NaiveQuery): void {
  const start = resources(context, query);
  const merged$ = query.real.perEntity$(
    (entity, ...values) => new Observable<never>(() => start(entity, ...values)),
  );
  listen(context, merged$, () => undefined);
}
