#!/usr/bin/env node
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const main = join(__dirname, '..', 'dist', 'src', 'cli', 'main.js');

const build = join(__dirname, '..', 'scripts', 'ensure-built.mjs');

// Only a clone has the build script.
if (!existsSync(main) && existsSync(build)) spawnSync(process.execPath, [build], { stdio: ['ignore', 2, 2] });

if (existsSync(main)) {
  require(main).main(process.argv);
} else {
  console.error(
    'stemma: This copy is not built. In a clone, run `npm run build`; from a git URL, install with scripts allowed.',
  );
  process.exitCode = 1;
}
