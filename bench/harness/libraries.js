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
  bare: async () => ({}),
};

/** A variant is named `library`, or `library:way` where one library is measured in several ways. */
export const libraryOf = (variant) => variant.split(':')[0];
