import { createContext, createElement, useContext, type ReactElement, type ReactNode } from 'react';
import { World } from '../../index';
import { fail, reject } from '../../internal';

const WorldContext = /* @__PURE__ */ createContext<World | undefined>(undefined);

/** What `WorldProvider` takes. */
export interface WorldProviderProps {
  /** The world for the hooks below. It stays yours to update and dispose. */
  readonly world: World;
  /** The components that use it. */
  readonly children?: ReactNode;
}

/** Gives a world to the hooks of the components inside it. */
export function WorldProvider({ world, children }: WorldProviderProps): ReactElement {
  if (!(world instanceof World)) reject('provide a world', world, 'a World as the world prop');
  return createElement(WorldContext.Provider, { value: world }, children);
}

/** The world of the nearest `WorldProvider`. */
export function useWorld(): World {
  return (
    useContext(WorldContext) ??
    fail('NO_WORLD', 'use the world', 'none is provided', 'Wrap this component in a WorldProvider')
  );
}

/** The actions that `defineActions` made, for the provided world. They never change identity. */
export function useActions<Actions>(actionsOf: (world: World) => Actions): Actions {
  return actionsOf(useWorld());
}
