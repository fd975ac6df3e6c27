import type { Observable } from 'rxjs';
import type { Entity, World } from '../../../index';
import { WorldInternals, type PartListener, type StreamOutput } from '../../../internal';
import { typeTableOf, type Registry, type TypeTable } from '../../codec';
import { FollowedEntities } from './followed-entities';
import { OPERATION, readSelection, type BinaryPatchOptions, type Selection } from './options';
import type { PatchBuilder } from './patch-builder';
import { SentState } from './sent-state';
import { sharedEntitiesOf, type SharedEntities } from './shared-entities';

/** One way of writing patches. */
export interface PatchFormat<Patch> {
  readonly options: readonly (keyof BinaryPatchOptions)[];
  createBuilder(): PatchBuilder<Patch>;
}

/** The full state on subscribe, and then one net patch per batch or frame. */
export function patchStream<Patch>(
  world: World,
  registry: Registry,
  options: unknown,
  format: PatchFormat<Patch>,
): Observable<Patch> {
  const internals = new WorldInternals(world, OPERATION);
  const typeTable = typeTableOf(OPERATION, registry);
  const selection = readSelection(options, format.options, internals, typeTable);

  return internals.stream<Patch>((output) => {
    const stream = Math.random().toString(36).slice(2);
    const sharedEntities = sharedEntitiesOf(world, typeTable);
    const followed = new FollowedEntities(internals, sharedEntities, output);
    const sentState = new SentState(world, selection, followed);
    let sequence = 0;
    listen({ internals, typeTable, selection, sharedEntities, followed, output });

    const buildPatch = (): Patch | undefined => {
      if (sequence === 0) {
        const shown = selection.query?.entities ?? internals.entities;
        for (const entity of [world.resources, ...shown]) followed.noteEnterOrLeave(entity);
      }
      const builder = format.createBuilder();
      const findings = sentState.update(builder);
      if (!findings && sequence > 0) return undefined;
      const patch = builder.build({ stream, sequence, ...findings });
      sequence++;
      return patch;
    };
    const nextPatch = (): Patch | undefined => {
      try {
        return internals.readBase(buildPatch);
      } catch (error) {
        output.subscriber.error(error);
        return undefined;
      }
    };
    output.refresh = () => {
      const patch = nextPatch();
      if (patch) output.emit(patch);
    };

    const fullState = nextPatch();
    if (fullState) output.subscriber.next(fullState);
  });
}

interface Subscription {
  readonly internals: WorldInternals;
  readonly typeTable: TypeTable;
  readonly selection: Selection;
  readonly sharedEntities: SharedEntities;
  readonly followed: FollowedEntities;
  readonly output: StreamOutput<never>;
}

/** Tells `followed` of all that can change what its subscriber is sent. */
function listen(subscription: Subscription): void {
  const { internals, typeTable, selection, sharedEntities, followed, output } = subscription;
  const { query, denials } = selection;
  const types = typeTable.entries.filter(({ sort }) => sort !== 'entity').map(({ type }) => type);
  const listener: PartListener = {
    onEntityWrite: (entity) => followed.noteEnterOrLeave(entity),
    onPartWrite(entity, kind, _op, replacedKind) {
      sharedEntities.noteWrite(entity, kind);
      if (replacedKind) sharedEntities.noteWrite(entity, replacedKind);
    },
  };
  const teardowns = query
    ? internals.listenToQueryParts(query, types, listener)
    : internals.listenToParts((kind) => sharedEntities.wants(kind), listener);
  output.addTeardown(...teardowns, () => followed.forgetAll());

  for (const { registered, except } of denials) {
    if (!except) continue;
    const onEntityWrite = (entity: Entity): void => {
      const known = followed.find(entity);
      if (known) followed.markDirty(known, [registered]);
    };
    output.addTeardown(
      ...internals.listenToQueryParts(except, [], { onEntityWrite, onPartWrite() {} }),
    );
  }
}
