// Writes one report of the public API per entry point, from the built declarations.
// With --check it writes nothing to docs/, and fails if a report is missing or stale.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { entryPoints } from '../entry-points.js';

const root = join(import.meta.dirname, '../..');
const reportFolder = join(root, 'docs/api-report');
const fullReportFolder = join(root, '.cache/api-report');
const check = process.argv.includes('--check');

const reportNameOf = (specifier) => `${specifier.replace('/', '-')}.api.md`;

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
        reportFileName: reportNameOf(specifier),
        reportFolder: fullReportFolder,
        reportTempFolder: join(fullReportFolder, 'temp'),
        // A change to an unexported helper type changes the API too.
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: 'error' } } },
    },
  });
}

/** API Extractor's report, which has every type that the entry point's exports lead to. */
function fullReportOf(entryPoint) {
  const { succeeded } = Extractor.invoke(configFor(entryPoint), {
    localBuild: true,
    messageCallback(message) {
      // These say only that the file in the cache was written.
      if (message.messageId.startsWith('console-api-report')) message.handled = true;
    },
  });
  if (!succeeded) throw new Error(`API Extractor failed on ${entryPoint.specifier}.`);
  return readFileSync(join(fullReportFolder, reportNameOf(entryPoint.specifier)), 'utf8');
}

const reportedDeclarations = new Set();

/** Leaves out each declaration that is not exported here, and that an earlier report has. */
function withoutRepeats(report) {
  const ownParagraphs = [];
  for (const paragraph of report.split(/\n\n(?=\S)/)) {
    const isDeclaration = /^\/\/ @(public|beta|alpha|internal)/m.test(paragraph);
    const isExported = /^export /m.test(paragraph);
    // A name that two types share has a suffix in some reports, such as `Entry_2`.
    const declaration = paragraph.replace(/^export |_\d+\b|\$\d+\b/gm, '');
    if (isDeclaration && !isExported && reportedDeclarations.has(declaration)) continue;
    reportedDeclarations.add(declaration);
    ownParagraphs.push(paragraph);
  }
  return ownParagraphs.join('\n\n');
}

mkdirSync(reportFolder, { recursive: true });
mkdirSync(fullReportFolder, { recursive: true });
for (const entryPoint of entryPoints) {
  const report = withoutRepeats(fullReportOf(entryPoint));
  const file = join(reportFolder, reportNameOf(entryPoint.specifier));
  if (!check) {
    writeFileSync(file, report);
  } else if (!existsSync(file) || readFileSync(file, 'utf8') !== report) {
    console.error(`The API report of ${entryPoint.specifier} is stale. Run \`npm run api\`.`);
    process.exitCode = 1;
  }
}
