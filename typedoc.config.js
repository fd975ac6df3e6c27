import { entryPoints } from './.ci/entry-points.js';

export default {
  entryPoints: entryPoints.map(({ source }) => source),
  tsconfig: 'tsconfig.build.json',
  out: 'docs/reference',
  readme: 'none',
  disableSources: true,
  excludeInternal: true,
  excludeExternals: true,
  // Every export and method. The fields of inline types would need a comment each, to no purpose.
  requiredToBeDocumented: [
    'Class',
    'Interface',
    'TypeAlias',
    'Function',
    'Variable',
    'Method',
    'Accessor',
  ],
  // Helper types stay unexported on purpose; the API report still shows them.
  validation: { notDocumented: true, invalidLink: true, notExported: false },
  treatWarningsAsErrors: true,
};
