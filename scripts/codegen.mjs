// Runs GraphQL Code Generator with web/codegen.json; with --check, fails if the committed output is stale.
// It calls the generator's core, as its command-line package does not install cleanly on Node.js 20.
import { codegen } from '@graphql-codegen/core';
import { parse, Source } from 'graphql';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

async function parseFile(path) {
  return parse(new Source(await readFile(path, 'utf8'), path));
}

async function readDocuments(pattern) {
  const [folder, extension] = pattern.split('/**/*');
  const names = (await readdir(folder, { recursive: true })).filter((name) => name.endsWith(extension));
  const paths = names.map((name) => join(folder, name)).sort();
  return Promise.all(paths.map(async (location) => ({ location, document: await parseFile(location) })));
}

const { schema, documents, generates } = JSON.parse(await readFile('web/codegen.json', 'utf8'));

for (const [filename, { plugins, config }] of Object.entries(generates)) {
  const modules = await Promise.all(plugins.map((name) => import(`@graphql-codegen/${name}`)));
  const output = await codegen({
    filename,
    schema: await parseFile(schema),
    documents: await readDocuments(documents),
    config,
    plugins: plugins.map((name) => ({ [name]: {} })),
    pluginMap: Object.fromEntries(plugins.map((name, index) => [name, modules[index]])),
  });

  if (/[:<|=]\s*any\b/.test(output)) {
    console.error(`${filename} would hold the type "any". Map every scalar in web/codegen.json.`);
    process.exitCode = 1;
  } else if (!process.argv.includes('--check')) {
    await mkdir(dirname(filename), { recursive: true });
    await writeFile(filename, output);
  } else if (output !== (await readFile(filename, 'utf8').catch(() => undefined))) {
    console.error(`${filename} is stale. Run "npm run codegen".`);
    process.exitCode = 1;
  }
}
