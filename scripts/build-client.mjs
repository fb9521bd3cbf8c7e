// Writes the package stemma-client to dist/client, from src/client and the declarations that tsc has made of it.
// `stemma-graphql/client` takes its ES module declarations from there too.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

const root = join(import.meta.dirname, '..');
const built = join(root, 'dist', 'src', 'client');
const output = join(root, 'dist', 'client');
const { version, license } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

rmSync(output, { recursive: true, force: true });

// Apollo Client has one set of types for `import` and another for `require`, and the two do not mix. A declaration
// file's extension decides which of them it gets.
for (const [format, letter] of Object.entries({ esm: 'm', cjs: 'c' })) {
  const folder = join(output, format);
  mkdirSync(folder, { recursive: true });
  // No declaration refers to the folder of internals.
  for (const source of readdirSync(join(root, 'src', 'client')).filter((file) => file.endsWith('.ts'))) {
    const name = source.replace(/\.ts$/, '');
    const declarations = readFileSync(join(built, `${name}.d.ts`), 'utf8');
    const linked = declarations.replace(/from '(\.\/[\w-]+)'/g, `from '$1.${letter}js'`);
    writeFileSync(join(folder, `${name}.d.${letter}ts`), linked);
  }
  const entryPoints = ['src/client/index.ts'];
  const outfile = join(folder, `index.${letter}js`);
  buildSync({ absWorkingDir: root, entryPoints, outfile, format, bundle: true, target: 'es2022' });
}

const manifest = {
  name: 'stemma-client',
  version,
  description: "Apollo Client type policies and paging for Stemma's GraphQL API",
  license,
  sideEffects: false,
  main: 'cjs/index.cjs',
  types: 'cjs/index.d.cts',
  exports: {
    '.': { import: './esm/index.mjs', default: './cjs/index.cjs' },
    './schema.graphql': './schema.graphql',
    './package.json': './package.json',
  },
};
const readme = `# stemma-client

${manifest.description}. It has no dependencies, and works with Apollo Client 4 and 3.14.
docs/frontend.md in Stemma's repository shows how to set it up.
`;
writeFileSync(join(output, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
writeFileSync(join(output, 'README.md'), readme);
for (const file of ['LICENSE', 'schema.graphql']) copyFileSync(join(root, file), join(output, file));
