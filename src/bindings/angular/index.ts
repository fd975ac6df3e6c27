export { withOptions, withSetup, withSystems, type SystemProvider } from './features';
export { injectLoop, withLoop } from './loop';
export { injectAutosave, withPersistence } from './persistence';
export { injectBag, injectWorld, provideWorld, type WorldFeature } from './provide-world';
export {
  componentSignal,
  querySignal,
  resourceSignal,
  sourcesSignal,
  targetSignal,
  targetsSignal,
  viewSignal,
  type EntityList,
  type MaybeSignal,
} from './signals';
export { stateSignal, type SignalOptions } from './state-signal';
export { withTransferState } from './transfer-state';
