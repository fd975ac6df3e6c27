import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import { join } from 'node:path';
import tseslint from 'typescript-eslint';

const inSource = (paths) => paths.map((path) => `./src/${path}`);

/** Lets the `importers` import one another and what is `allowed`, and nothing else in src. */
function layer({ importers, allowed, message }) {
  const except = [...importers, ...allowed].map((path) => `./${path}`);
  return { target: inSource(importers), from: './src', except, message };
}

const publicFaces = ['index.ts', 'internal'];
const layers = [
  layer({ importers: ['support'], allowed: [], message: 'support imports no other layer.' }),
  layer({ importers: ['core'], allowed: ['support'], message: 'core imports only support.' }),
  layer({
    importers: ['features'],
    allowed: ['support', 'core'],
    message: 'features import only support and core.',
  }),
  layer({
    importers: publicFaces,
    allowed: ['support', 'core', 'features'],
    message: 'The main entry point and src/internal know no other entry point.',
  }),
  layer({
    importers: ['data/codec'],
    allowed: publicFaces,
    message: 'The codec imports only src/index.ts and src/internal.',
  }),
  ...['persist', 'sync'].map((name) =>
    layer({
      importers: [`data/${name}`],
      allowed: [...publicFaces, 'data/codec/index.ts'],
      message: `${name} imports only src/index.ts, src/internal and src/data/codec/index.ts.`,
    }),
  ),
  layer({
    importers: ['input', 'spatial', 'bindings', 'inspector'],
    allowed: [
      ...publicFaces,
      ...['codec', 'persist', 'sync'].map((name) => `data/${name}/index.ts`),
      ...['persist', 'sync'].map((name) => `data/${name}/internal.ts`),
    ],
    message:
      'Import src/index.ts, src/internal, or the index.ts or internal.ts of a folder in src/data.',
  }),
];

const inlineTypeImport = {
  selector: 'TSImportType',
  message: 'Use `import type`, which is checked against the layers.',
};

const assignmentAsValue = {
  selector:
    'AssignmentExpression:not(ExpressionStatement > *, ForStatement > .init, ForStatement > .update)',
  message: 'Assign in a statement of its own, and then use the variable.',
};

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
      'import-x/no-restricted-paths': ['error', { zones: layers }],
      'no-restricted-syntax': ['error', inlineTypeImport, assignmentAsValue],
      'no-void': ['error', { allowAsStatement: true }],
    },
  },
  {
    files: ['__tests__/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^([.][.]/)+src(/|$)', message: 'Tests import rx-world or rx-world/<name>.' },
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
