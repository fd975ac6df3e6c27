// npm run sample <name> [script] [-- arguments]
// Prepares a sample and runs one of its scripts: `start`, unless another is named.
import { spawnSync } from 'node:child_process';
import { prepareSample, sampleNames } from './prepare.js';

const [name, ...rest] = process.argv.slice(2);
const names = sampleNames();
if (!names.includes(name)) {
  console.error(`Usage: npm run sample <name> [script]\nThe samples are: ${names.join(', ')}`);
  process.exit(1);
}

const script = rest[0] && !rest[0].startsWith('-') ? rest.shift() : 'start';
const { status, error } = spawnSync('npm', ['run', '-s', script, '--', ...rest], {
  cwd: prepareSample(name),
  stdio: 'inherit',
  shell: process.platform === 'win32',
});
if (error) throw error;
process.exit(status ?? 1);
