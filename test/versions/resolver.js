const { existsSync } = require('node:fs');
const { join, sep } = require('node:path');

const peers = process.env.STEMMA_TEST_PEERS;
const tests = join(__dirname, '..');
const is7 = existsSync(join(peers, 'node_modules', 'kysely'));

/** Takes MikroORM and TypeGraphQL from the folder under test. Stemma's own source always gets the real packages. */
module.exports = (name, options) => {
  const { basedir, defaultResolver } = options;
  const isTest = (basedir + sep).startsWith(tests + sep);
  if (is7 && isTest && name === '@mikro-orm/postgresql') return join(__dirname, 'as-mikro-orm-6.js');
  if (name === 'real-mikro-orm') name = '@mikro-orm/postgresql';
  const isPeer = /^(@mikro-orm\/|type-graphql$)/.test(name) && !basedir.startsWith(peers);
  return defaultResolver(name, isPeer ? { ...options, basedir: peers } : options);
};
