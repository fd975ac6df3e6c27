import { inject, provideBrowserGlobalErrorListeners, type ApplicationConfig } from '@angular/core';
import {
  injectLoop,
  provideWorld,
  withLoop,
  withPersistence,
  withSetup,
  withSystems,
  withWriteChecks,
} from 'rx-world/angular';
import { mountInspector } from 'rx-world/inspector';
import { Feed } from './fleet/feed';
import { glide } from './fleet/glide';
import { Marker, registry } from './fleet/model';
import { seedJobs } from './fleet/seed-jobs';

export const appConfig: ApplicationConfig = {
  providers: [
    provideBrowserGlobalErrorListeners(),
    // Features start in order, so the saved board is back before anything else looks at the world.
    provideWorld(
      withPersistence(registry, { key: 'dispatch' }),
      withWriteChecks({ ignore: [Marker] }),
      withSetup(seedJobs),
      withSetup(() => inject(Feed).connect()),
      withSystems([glide, { name: 'glide' }]),
      withLoop({ maxFps: 30 }),
      withSetup((world) => mountInspector(world, { loop: injectLoop(), open: false })),
    ),
  ],
};
