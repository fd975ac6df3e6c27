export { connectDevTools, type DevToolsOptions } from './devtools/connect-devtools';
export { mountInspector, type Inspector, type InspectorOptions } from './panel/mount-inspector';
