// The library's tests on the packages in STEMMA_TEST_PEERS. scripts/test-version.mjs installs them and runs this.
const { join } = require('node:path');
const base = require('../../jest.config');

const orm = require(join(process.env.STEMMA_TEST_PEERS, 'node_modules', '@mikro-orm', 'core', 'package.json'));
const is7 = orm.version.startsWith('7.');

module.exports = {
  ...base,
  rootDir: '../..',
  roots: ['<rootDir>/test'],
  testMatch: [
    '<rootDir>/test/library/**/*.test.ts',
    '<rootDir>/test/attach/**/*.test.ts',
    '<rootDir>/test/released/*/library.test.ts',
    ...(is7 ? ['<rootDir>/test/versions/*.test.ts'] : []),
  ],
  // It holds digests of MikroORM's source, which are those of the version in package-lock.json.
  testPathIgnorePatterns: ['schema-generator-internals'],
  resolver: '<rootDir>/test/versions/resolver.js',
  // Jest cannot require an ES module.
  transformIgnorePatterns: is7
    ? ['^(?!.*/(jose|kysely|@mikro-orm/[^/]+)/(?!.*node_modules)).*/node_modules/', '<rootDir>/dist/']
    : base.transformIgnorePatterns,
};
