const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

const stemma = require('./scripts/eslint-rules');

/** Each folder of src, and the folders it may import. */
const LAYERS = {
  cli: ['attach', 'library', 'server', 'transfer', 'model', 'shapes', 'core', 'database'],
  // It makes its declarations and its server through src/index.ts, as an application would.
  attach: ['database'],
  library: ['server', 'model', 'shapes', 'core', 'database'],
  transfer: ['model', 'shapes', 'core', 'database'],
  model: ['shapes', 'core', 'database'],
  shapes: ['core', 'database'],
  server: ['core', 'database'],
  core: ['database'],
  database: [],
  client: [],
};

const NO_KNEX = { regex: '^(knex|@mikro-orm/knex)(/|$)', message: 'MikroORM 7 has no knex.' };

/** One entry for each depth of folder, since what `../model` means depends on where it is written. */
function layerConfigs([layer, allowed]) {
  return [0, 1, 2, 3].map((depth) => {
    const src = `^(\\.\\./){${depth + 1}}`;
    const patterns = Object.keys(LAYERS)
      .filter((other) => other !== layer && !allowed.includes(other))
      .map((other) => ({ regex: `${src}${other}(/|$)`, message: `src/${layer} may not import src/${other}.` }));
    if (layer === 'model') {
      const message = "The built-in model uses the engine's public API alone: import from shapes/index.";
      patterns.push({ regex: `${src}shapes/(?!index(\\.js)?$)`, message });
    }
    return {
      files: [`src/${layer}/${'*/'.repeat(depth)}*.ts`],
      rules: { 'no-restricted-imports': ['error', { patterns: [NO_KNEX, ...patterns] }] },
    };
  });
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
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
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
  { files: ['src/**/*.ts', 'web/**/*.{ts,tsx}'], plugins: { stemma }, rules: { 'stemma/no-import-circle': 'error' } },
  { files: ['src/**/*.ts'], rules: { 'stemma/unique-file-name': 'error' } },
  {
    files: ['src/{core,shapes,model,library}/**/*.ts', 'src/server/*/*.ts'],
    ignores: ['**/internals/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'AssignmentExpression[left.type=MemberExpression][right.type=/FunctionExpression$/]',
          message:
            'V8 makes a function that is assigned to a property in the old heap, where it keeps all that it can reach ' +
            'of a request alive until a full collection. Put it in a constant first.',
        },
      ],
    },
  },
  Object.entries(LAYERS).flatMap(layerConfigs),
  // A migration is frozen SQL, and as long as that is.
  { files: ['migrations/**'], rules: { 'max-lines': 'off' } },
  {
    files: ['test/**'],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
);
