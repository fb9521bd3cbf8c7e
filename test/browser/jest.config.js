module.exports = {
  ...require('../../jest.config.js'),
  rootDir: '../..',
  testMatch: ['**/*.browser.ts'],
  testPathIgnorePatterns: [],
};
