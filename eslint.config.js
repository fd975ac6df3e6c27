import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import { join } from 'node:path';
import tseslint from 'typescript-eslint';
import { entryPoints } from './.ci/entry-points.js';

const satellites = entryPoints
  .map(({ source }) => source.split('/'))
  .filter((path) => path.length > 2)
  .map((path) => path.at(-2));
const extensions = ['.ts', '.tsx', '.js'];
const tsconfig = { configFile: join(import.meta.dirname, 'tsconfig.json') };

export default defineConfig(
  globalIgnores(['**/dist/', '.cache/', 'coverage/', 'docs/reference/']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': extensions,
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.tsx'] },
      'import-x/resolver-next': [createNodeResolver({ extensions, tsconfig })],
    },
    rules: {
      // A cycle closed by `import type` does not exist at run time, and is allowed.
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-self-import': 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  {
    files: ['src/**'],
    // The package has no import side effects, and `no-cycle` does not follow such imports.
    rules: { 'import-x/no-unassigned-import': 'error' },
  },
  {
    files: ['src/**'],
    rules: {
      'import-x/no-restricted-paths': [
        'error',
        {
          zones: [
            {
              target: satellites.map((name) => `./src/${name}`),
              from: './src',
              except: ['./index.ts', './internal', ...satellites.map((name) => `./${name}`)],
              message: 'Other entry points use the core through src/index.ts and src/internal.',
            },
            {
              target: `./src/!(${satellites.join('|')})/**`,
              from: satellites.map((name) => `./src/${name}`),
              message: 'The core knows no other entry point.',
            },
          ],
        },
      ],
    },
  },
  {
    files: ['__tests__/types/**'],
    // A type test names an expression only to have the compiler judge it.
    rules: { '@typescript-eslint/no-unused-expressions': 'off' },
  },
  {
    files: ['**/*.js'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
  },
);
