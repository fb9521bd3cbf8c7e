// Bundles the playground and the explorer into dist/web, with everything they load.
import { build } from 'esbuild';
import { readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

const options = {
  absWorkingDir: root,
  bundle: true,
  minify: true,
  target: ['es2022', 'chrome111', 'firefox115', 'safari16.4'],
  loader: { '.html': 'copy', '.svg': 'copy', '.ttf': 'file' },
  define: { 'process.env.NODE_ENV': '"production"', 'globalThis.__DEV__': 'false' },
  legalComments: 'eof',
  metafile: true,
  logLevel: 'error',
};

// GraphiQL's own style sheet holds Monaco's; bundling Monaco's again would add a copy for each lazy chunk.
const skipMonacoStyles = {
  name: 'skip-monaco-styles',
  setup(bundler) {
    bundler.onLoad({ filter: /monaco-editor[\\/].*\.css$/ }, () => ({ contents: '', loader: 'js' }));
  },
};

function buildPage(name, plugins = []) {
  return build({
    ...options,
    entryPoints: { main: `web/${name}/main.tsx`, index: `web/${name}/index.html`, icon: 'web/shared/icon.svg' },
    outdir: `dist/web/${name}`,
    format: 'esm',
    splitting: true,
    chunkNames: 'chunk-[hash]',
    plugins,
  });
}

function buildEditorWorkers() {
  return build({
    ...options,
    entryPoints: {
      'editor.worker': 'monaco-editor/editor/editor.worker.js',
      'json.worker': 'monaco-editor/languages/features/json/json.worker.js',
      'graphql.worker': 'monaco-graphql/esm/graphql.worker.js',
    },
    outdir: 'dist/web/playground',
  });
}

/** The bundles are copies of other people's packages, whose licences must travel with them. */
async function writeLicences(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const sections = [];
  for (const folder of [...folders].sort()) {
    const read = (name) => readFile(join(root, folder, name), 'utf8');
    const { name, version, license } = JSON.parse(await read('package.json'));
    const files = (await readdir(join(root, folder))).filter((file) =>
      /^(licen[sc]e|third.?party.?notices)/i.test(file),
    );
    sections.push([`${name} ${version} (${license})`, ...(await Promise.all(files.map(read)))].join('\n\n'));
  }
  await writeFile(join(root, 'dist/web/LICENSES.txt'), sections.join(`\n${'-'.repeat(80)}\n`));
}

await rm(join(root, 'dist/web'), { recursive: true, force: true });
await writeLicences(
  await Promise.all([buildPage('playground', [skipMonacoStyles]), buildEditorWorkers(), buildPage('explorer')]),
);
