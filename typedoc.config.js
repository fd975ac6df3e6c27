import { entryPoints } from './.ci/entry-points.js';

export default {
  entryPoints: entryPoints.map(({ source }) => source),
  tsconfig: 'tsconfig.build.json',
  out: 'docs/reference',
  readme: 'none',
  disableSources: true,
  excludeInternal: true,
  // Helper types stay unexported on purpose; the API report still shows them.
  validation: { notDocumented: true, invalidLink: true, notExported: false },
  treatWarningsAsErrors: true,
};
