const base = require('../jest.config');

module.exports = {
  ...base,
  rootDir: '..',
  testPathIgnorePatterns: [...base.testPathIgnorePatterns, ...require('./slow-files')],
};
