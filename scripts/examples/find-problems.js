const { readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const ts = require('typescript');

/** Those of a strict project that uses MikroORM's and TypeGraphQL's decorators, with `await` allowed at the top. */
const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  customConditions: ['node'],
  experimentalDecorators: true,
  skipLibCheck: true,
  noEmit: true,
  types: [],
};

/**
 * Names each export of the built package at `root` that has no example, and each error in an example. It reads the
 * type declarations, since those are what a user's editor shows. Examples may use what `assumedFile` exports.
 */
exports.findProblems = (root, assumedFile) => {
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const entries = Object.values(manifest.exports).flatMap(({ types }) => (types ? join(root, types) : []));
  const program = ts.createProgram([...entries, assumedFile], OPTIONS);
  const checker = program.getTypeChecker();
  const exportsOf = (file) => {
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`${file} does not exist. Run npm run build:server first.`);
    return checker.getExportsOfModule(checker.getSymbolAtLocation(source));
  };
  const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

  const problems = [];
  const examples = [];
  for (const exported of entries.flatMap(exportsOf)) {
    const { name } = exported;
    const { declarations } = resolved(exported);
    const own = declarations.flatMap(examplesOf);
    if (own.length === 0) problems.push(`${name} has no @example with a \`\`\`ts block.`);
    else if (!own.some((code) => code.split(/\W/).includes(name))) problems.push(`No example of ${name} uses it.`);
    const ofMembers = declarations.flatMap(({ members = [] }) => members.flatMap(examplesOf));
    examples.push(...[...own, ...ofMembers].map((code) => ({ name, code })));
  }

  // As globals, they give way to an example's own declaration of the same name.
  const globals = exportsOf(assumedFile).map(({ name }) => `export import ${name} = assumed.${name};`);
  const prelude = `import * as assumed from ${JSON.stringify(assumedFile.replace(/\.ts$/, ''))};
    declare global { ${globals.join(' ')} }`;
  return [...problems, ...compile([{ name: 'the assumed names', code: prelude }, ...examples], assumedFile, program)];
};

/** Read from the comment's text, since TypeScript takes a decorator inside an example for the next tag. */
function examplesOf(declaration) {
  const comments = ts.getJSDocCommentsAndTags(declaration).filter(ts.isJSDoc);
  return comments.flatMap((comment) => {
    const [, ...sections] = comment
      .getText()
      .replace(/^ *\* ?/gm, '')
      .split(/^@example\b/m);
    return sections.flatMap((section) => [...section.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code));
  });
}

/** The examples exist in memory only, as files inside the package, where its own name leads to its entry points. */
function compile(examples, assumedFile, earlier) {
  const files = new Map(examples.map((example, index) => [join(dirname(assumedFile), `example-${index}.ts`), example]));
  const host = ts.createCompilerHost(OPTIONS);
  const { getSourceFile } = host;
  host.getSourceFile = (file, target) =>
    files.has(file)
      ? ts.createSourceFile(file, files.get(file).code, target)
      : (earlier.getSourceFile(file) ?? getSourceFile(file, target));
  const program = ts.createProgram([...files.keys()], OPTIONS, host);
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const message = ts.flattenDiagnosticMessageText(messageText, '\n  ');
    if (!file) return message;
    const line = file.text.split('\n')[file.getLineAndCharacterOfPosition(start).line].trim();
    const place = files.has(file.fileName) ? `the example of ${files.get(file.fileName).name}` : file.fileName;
    return `In ${place}: ${message}\n  ${line}`;
  });
}
