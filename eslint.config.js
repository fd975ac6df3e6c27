import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import { join } from 'node:path';
import tseslint from 'typescript-eslint';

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
    files: ['__tests__/types/**'],
    // A type test names an expression only to have the compiler judge it.
    rules: { '@typescript-eslint/no-unused-expressions': 'off' },
  },
  {
    files: ['**/*.js'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
  },
);
