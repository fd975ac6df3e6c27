// Writes one report of the public API per entry point, from the built declarations.
// With --check it writes nothing to docs/, and fails if a report is missing or stale.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { entryPoints } from '../entry-points.js';

const root = join(import.meta.dirname, '../..');
const reportFolder = join(root, 'docs/api-report');
const check = process.argv.includes('--check');

function configFor({ specifier, output }) {
  const declarations = join(root, 'dist', `${output}.d.ts`);
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(root, 'package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: declarations,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { target: 'ES2022', module: 'preserve', strict: true, types: [] },
          files: [declarations],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: specifier.replace('/', '-'),
        reportFolder,
        reportTempFolder: join(root, '.cache/api-report'),
        // A change to an unexported helper type changes the API too.
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: 'error' } } },
    },
  });
}

mkdirSync(reportFolder, { recursive: true });
for (const entryPoint of entryPoints) {
  const result = Extractor.invoke(configFor(entryPoint), {
    localBuild: !check,
    printApiReportDiff: check,
  });
  if (result.succeeded) continue;
  process.exitCode = 1;
  if (check && result.apiReportChanged) {
    console.error(`The API report of ${entryPoint.specifier} is stale. Run \`npm run api\`.`);
  }
}
