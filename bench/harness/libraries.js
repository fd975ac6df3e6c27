/** How to load each library. A child process loads only the one that it measures. */
export const libraries = {
  'rx-world': () => import('../../dist/index.js'),
  koota: () => import('koota'),
  miniplex: () => import('miniplex'),
  bitecs: () => import('bitecs'),
  piecs: () => import('piecs'),
  elf: async () => ({
    ...(await import('@ngneat/elf')),
    ...(await import('@ngneat/elf-entities')),
  }),
  tanstack: () => import('@tanstack/db'),
  tinybase: () => import('tinybase'),
  async signalstore() {
    // A production build of an Angular app turns the development checks off in this way.
    globalThis.ngDevMode = false;
    await import('@angular/compiler');
    return {
      ...(await import('@angular/core/primitives/signals')),
      ...(await import('@angular/core')),
      ...(await import('@ngrx/signals')),
      ...(await import('@ngrx/signals/entities')),
    };
  },
  colyseus: () => import('@colyseus/schema'),
  kdbush: () => import('kdbush'),
  rbush: () => import('rbush'),
  bare: async () => ({}),
};

/** A variant is named `library`, or `library:way` where one library is measured in several ways. */
export const libraryOf = (variant) => variant.split(':')[0];
