import { createRequire } from 'node:module';

// Jest shares Node's EventTarget between test files, so zone.js must leave it as it is. It is
// required, not imported, because Jest would run an imported CommonJS module before these flags.
Object.assign(globalThis, { __Zone_disable_EventTarget: true, __Zone_disable_on_property: true });
createRequire(import.meta.url)('zone.js');
