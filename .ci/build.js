// Builds the package into the given folder, or into dist. It calls tsdown's API, because tsdown's
// command announces on Node.js 20 that its next minor release, which we do not use, needs 22.
import { build } from 'tsdown';

const [outDir = 'dist'] = process.argv.slice(2);
await build({ outDir, logLevel: 'warn' });
