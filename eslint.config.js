import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

/** The packages that each library may import. The CLI may import any. */
const LAYERS = {
  'cpu-i386': [],
  'elf-loader': [],
  devices: ['cpu-i386'],
  'pintos-kernel': ['cpu-i386', 'devices', 'elf-loader'],
  'test-suite': ['elf-loader', 'kernel'],
  inspector: ['cpu-i386', 'devices', 'elf-loader', 'kernel', 'test-suite'],
};

const TESTS = ['**/*.test.ts', '**/testing/**'];

const ENTRY_POINTS_ONLY = {
  regex: '^@pintos/[^/]+/(?!(node|gdb|stress|timeline)$)|^\\.\\./.*\\b(src|dist)/',
  message: 'Import another package through its public entry points.',
};

const NO_NODE = {
  regex: `^node:|^(${builtinModules.join('|')})$|(^|/)node(/|$)`,
  message: 'A library uses Node only in its /node entry point.',
};

function restrictImports(...patterns) {
  return { 'no-restricted-imports': ['error', { patterns }] };
}

function layer([folder, below]) {
  const downOnly = {
    regex: `^pintos$|^@pintos/(?!(${below.join('|')})(/|$))`,
    message: 'Imports point down the table in docs/architecture.md.',
  };
  const files = [`packages/${folder}/src/**`];
  return [
    { files, rules: restrictImports(ENTRY_POINTS_ONLY, downOnly) },
    {
      files,
      ignores: ['**/src/node/**', ...TESTS],
      rules: {
        ...restrictImports(ENTRY_POINTS_ONLY, downOnly, NO_NODE),
        'no-restricted-globals': ['error', 'process', 'Buffer', 'performance', 'setTimeout'],
      },
    },
  ];
}

export default defineConfig(
  { ignores: ['**/dist', '**/.turbo', '**/coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.strict],
    rules: {
      // `const enum` costs nothing on the CPU's hot paths; flags are built from shifts.
      '@typescript-eslint/prefer-literal-enum-member': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: TESTS,
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: {
      parserOptions: { project: './tsconfig.json', tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // Hardware fields are numbers that enums merely name.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
    },
  },
  { files: TESTS, rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  { files: ['apps/*/src/**'], rules: restrictImports(ENTRY_POINTS_ONLY) },
  ...Object.entries(LAYERS).flatMap(layer),
  {
    files: ['packages/*/src/**'],
    ignores: TESTS,
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Runs are deterministic.' },
        { object: 'Date', property: 'now', message: 'Time comes from the virtual clock.' },
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector: ':matches(Program, ExportNamedDeclaration) > VariableDeclaration[kind!=const]',
          message: 'A library has no module-level mutable state.',
        },
        {
          selector: 'NewExpression[callee.name=Date][arguments.length=0]',
          message: 'Time comes from the virtual clock.',
        },
      ],
    },
  },
);
