// Fails if a TypeScript snippet of the README or docs/ does not compile in an ES module project. Build first.
const {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const ts = require('typescript');

const root = join(__dirname, '..');
const RESOLUTIONS = {
  bundler: { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler },
  nodenext: { module: ts.ModuleKind.NodeNext },
};
const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  moduleDetection: ts.ModuleDetectionKind.Force,
  experimentalDecorators: true,
  skipLibCheck: true,
  noEmit: true,
  types: [],
};

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
const snippets = pages.filter((page) => page.endsWith('.md')).flatMap(snippetsOf);
const setUp = snippets.find(({ page }) => page === 'docs/frontend.md');
const inServerPackage = { ...setUp, code: setUp.code.replace("'stemma-client'", "'stemma-graphql/client'") };

// The projects lie beside a link to the checkout's node_modules, so they find whatever they do not have themselves.
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'stemma-snippets-')));
try {
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  const assumed = ['assumed.ts', 'assumed-in-docs.ts'];
  const problems = [
    ...compile('Apollo Client 4', [...snippets, inServerPackage], assumed, '@apollo/client'),
    ...compile('Apollo Client 3', [setUp], [], 'apollo-client-3', ['bundler']),
  ];
  for (const problem of problems) console.error(problem);
  process.exitCode = problems.length > 0 ? 1 : 0;
} finally {
  rmSync(folder, { recursive: true });
}

function snippetsOf(page) {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(({ 1: code, index }) => ({
    page,
    code,
    line: text.slice(0, index).split('\n').length + 1,
  }));
}

function compile(name, chosen, assumed, apolloClient, resolutions = Object.keys(RESOLUTIONS)) {
  const project = join(folder, name);
  mkdirSync(join(project, 'node_modules', '@apollo'), { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  const links = {
    'stemma-graphql': '.',
    'stemma-client': 'dist/client',
    '@apollo/client': `node_modules/${apolloClient}`,
  };
  for (const [link, target] of Object.entries(links))
    symlinkSync(join(root, target), join(project, 'node_modules', link));

  const examples = (file) => readFileSync(join(__dirname, 'examples', file), 'utf8');
  const files = new Map([
    ...chosen.map((snippet, index) => [join(project, `snippet-${index}.ts`), snippet]),
    ...assumed.map((file) => [
      join(project, file),
      { page: `scripts/examples/${file}`, line: 1, code: examples(file) },
    ]),
  ]);
  for (const [file, { code }] of files) writeFileSync(file, code);

  // Followed to the checkout, stemma-client would find the checkout's Apollo Client instead of the project's.
  const preserveSymlinks = apolloClient !== '@apollo/client';
  return resolutions.flatMap((resolution) => {
    const program = ts.createProgram([...files.keys()], { ...OPTIONS, ...RESOLUTIONS[resolution], preserveSymlinks });
    return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
      const { page = file?.fileName, line = 1 } = files.get(file?.fileName) ?? {};
      const place = `${page}:${line + (file?.getLineAndCharacterOfPosition(start).line ?? 0)}`;
      return `${place} (${resolution}, ${name}): ${ts.flattenDiagnosticMessageText(messageText, '\n  ')}`;
    });
  });
}
