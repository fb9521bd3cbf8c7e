// Bundles the playground and the explorer into dist/web, with everything they load.
import { build } from 'esbuild';
import { rm } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

const options = {
  absWorkingDir: root,
  bundle: true,
  minify: true,
  target: ['es2022', 'chrome111', 'firefox115', 'safari16.4'],
  loader: { '.html': 'copy', '.svg': 'copy', '.ttf': 'file' },
  define: { 'process.env.NODE_ENV': '"production"', 'globalThis.__DEV__': 'false' },
  legalComments: 'linked',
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

await rm(new URL('../dist/web', import.meta.url), { recursive: true, force: true });
await Promise.all([buildPage('playground', [skipMonacoStyles]), buildEditorWorkers(), buildPage('explorer')]);
