const swc = [
  '@swc/jest',
  {
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: false, useDefineForClassFields: false },
      keepClassNames: true,
    },
    module: { type: 'commonjs' },
  },
];

/** @type {import('jest').Config} */
module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // These need Debian's packages, a browser or another MikroORM, and have scripts of their own.
  testPathIgnorePatterns: [
    '<rootDir>/test/browser/',
    '<rootDir>/test/faults/debian/',
    '<rootDir>/test/packaging/',
    '<rootDir>/test/versions/',
  ],
  transform: { '\\.[jt]sx?$': swc },
  // Jest cannot require an ES module, and jose ships nothing else.
  transformIgnorePatterns: ['/node_modules/(?!jose/)', '<rootDir>/dist/'],
  // Sources may name their siblings as `./file.js`, as ES modules must.
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': ['$1.js', '$1'] },
  globalSetup: '<rootDir>/test/support/global-setup.ts',
  globalTeardown: '<rootDir>/test/support/global-teardown.ts',
  testTimeout: 120_000,
  // A worker with nothing left open still needs time to free its heap, and Jest takes more than 500 ms for a leak.
  workerGracefulExitTimeout: 3000,
  // Tests mostly wait for PostgreSQL, so Jest's default of one core fewer leaves small machines idle.
  maxWorkers: Math.min(require('node:os').availableParallelism(), 8),
};
