const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

/** Each folder of src, and the folders it may import. */
const LAYERS = {
  cli: ['library', 'server', 'transfer', 'model', 'hierarchy', 'graph', 'database'],
  library: ['server', 'model', 'hierarchy', 'graph', 'database'],
  transfer: ['model', 'hierarchy', 'graph', 'database'],
  model: ['hierarchy', 'graph', 'database'],
  hierarchy: ['graph', 'database'],
  server: ['graph', 'database'],
  graph: ['database'],
  database: [],
  client: [],
};

const NO_KNEX = { regex: '^(knex|@mikro-orm/knex)(/|$)', message: 'MikroORM 7 has no knex.' };
const PUBLIC_ENGINE_ONLY = {
  regex: '^(\\.\\./)+hierarchy/(?!index(\\.js)?$)',
  message: "The built-in model uses the engine's public API alone: import from hierarchy/index.",
};

function layerConfig([layer, allowed]) {
  const patterns = Object.keys(LAYERS)
    .filter((other) => other !== layer && !allowed.includes(other))
    .map((other) => ({ regex: `^(\\.\\./)+${other}(/|$)`, message: `src/${layer} may not import src/${other}.` }));
  if (layer === 'model') patterns.push(PUBLIC_ENGINE_ONLY);
  return {
    files: [`src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [NO_KNEX, ...patterns] }] },
  };
}

module.exports = defineConfig(
  { ignores: ['**/dist/', '**/node_modules/', '**/.stemma/', '**/generated/', '**/generated.ts', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'max-lines': ['error', 300],
      'no-restricted-imports': ['error', { patterns: [NO_KNEX] }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['**/*.js', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['web/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.ts', 'migrations/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: __dirname } },
    rules: {
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
    },
  },
  Object.entries(LAYERS).map(layerConfig),
  {
    files: ['test/**'],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
);
