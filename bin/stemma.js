#!/usr/bin/env node
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const main = join(__dirname, '..', 'dist', 'src', 'cli', 'main.js');

if (existsSync(main)) {
  require(main).main(process.argv);
} else {
  console.error(
    'stemma: This copy is not built. In a clone, run `npm run build`; from a git URL, install with scripts allowed.',
  );
  process.exitCode = 1;
}
