// The client's tests on Apollo Client 3, which is installed under another name.
const base = require('../../jest.config');

module.exports = {
  ...base,
  rootDir: '../..',
  roots: ['<rootDir>/test/client'],
  // These two check Stemma's own tables of fields, which no version of Apollo Client changes.
  testPathIgnorePatterns: ['every-mutation', 'schema'],
  moduleNameMapper: { ...base.moduleNameMapper, '^@apollo/client(/.*)?$': 'apollo-client-3$1' },
};
