const js = require('@eslint/js');
const { defineConfig, globalIgnores } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');
const layers = require('./scripts/eslint-layers');

module.exports = defineConfig(
  globalIgnores(['dist', 'examples', '.vscode-test']),
  {
    files: ['src/**/*.ts'],
    extends: [js.configs.recommended, typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: __dirname } },
    plugins: { local: { rules: { layers } } },
    rules: {
      'local/layers': 'error',
      '@typescript-eslint/no-explicit-any': 'error',
      // As tsc has it: an underscore marks a parameter that only holds a place.
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/*/*.web.ts', 'src/*/*.web.d.ts'],
    languageOptions: { parserOptions: { projectService: false, project: 'tsconfig.web.json' } },
  },
  {
    files: ['**/*.js'],
    extends: [js.configs.recommended],
    languageOptions: { sourceType: 'commonjs', globals: globals.node },
  },
  { files: ['test/**/*.js'], languageOptions: { globals: globals.mocha } },
  // These hand functions to a browser page.
  { files: ['test/ui/**/*.js', 'test/host/**/*.js', 'scripts/**/*.js'], languageOptions: { globals: globals.browser } },
);
