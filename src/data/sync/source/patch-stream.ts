import { map, type Observable } from 'rxjs';
import type { World } from '../../../index';
import { WorldInternals } from '../../../internal';
import { typeTableOf, type Registry } from '../../codec';
import { OPERATION, readSelection, type BinaryPatchOptions } from './options';
import type { PatchBuilder } from './patch-builder';
import { PatchSender, type Outcome } from './patch-sender';
import { sharedEntitiesOf } from './shared-entities';

/** One way of writing patches. */
export interface PatchFormat<Patch> {
  readonly options: readonly (keyof BinaryPatchOptions)[];
  readonly createBuilder: () => PatchBuilder<Patch>;
}

/** The full state on subscribe, and then one net patch per batch or frame. */
export function patchStream<Patch>(
  world: World,
  registry: Registry,
  options: unknown,
  { options: knownOptions, createBuilder }: PatchFormat<Patch>,
): Observable<Patch> {
  const internals = new WorldInternals(world, OPERATION);
  const typeTable = typeTableOf(OPERATION, registry);
  const selection = readSelection(options, knownOptions, internals, typeTable);
  const { query, denials } = selection;

  const outcomes$ = internals.stream<Outcome<Patch>>((output) => {
    const sharedEntities = sharedEntitiesOf(world, typeTable);
    const sender = new PatchSender({ world, selection, sharedEntities, output, createBuilder });
    const { followed } = sender;
    output.addTeardown(
      () => followed.forgetAll(),
      ...sharedEntities.listenTo(query),
      ...internals.listenToMembership(query, (entity) => followed.noteEnterOrLeave(entity)),
      ...denials.flatMap(({ registered, except }) =>
        except
          ? internals.listenToMembership(except, (entity) =>
              followed.markPartDirty(entity, registered),
            )
          : [],
      ),
    );
    const fullState = internals.readBase(() =>
      sender.fullStateOf([world.resources, ...(query?.entities ?? internals.entities)]),
    );
    output.subscriber.next(fullState);
  });
  return outcomes$.pipe(map(patchOrThrow));
}

function patchOrThrow<Patch>(outcome: Outcome<Patch>): Patch {
  if ('error' in outcome) throw outcome.error;
  return outcome.patch;
}
