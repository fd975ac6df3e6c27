export { mountInspector, type Inspector, type InspectorOptions } from './panel/mount-inspector';
