module.exports = {
  ...require('../jest.config'),
  rootDir: '..',
  testMatch: undefined,
  testRegex: require('./slow-files').map((pattern) => `(?=${pattern}).*\\.test\\.ts$`),
};
