export { derivedSignal } from './derived-signal';
export { withOptions, withSetup, withSystems, type SystemProvider } from './features';
export { injectView, type ViewSignals } from './inject-view';
export { injectLoop, withLoop } from './loop';
export { injectAutosave, withPersistence } from './persistence';
export { injectBag, injectWorld, provideWorld, type WorldFeature } from './provide-world';
export {
  componentSignal,
  querySignal,
  resourceSignal,
  rowsSignal,
  snapshotSignal,
  sourcesSignal,
  targetSignal,
  targetsSignal,
  viewSignal,
  type EntityList,
  type MaybeSignal,
} from './signals';
export { stateSignal, type SignalOptions } from './state-signal';
export { withTransferState } from './transfer-state';
export type { InjectSelectOptions, InjectViewOptions } from './view-options';
export { withWriteChecks } from './write-checks';
