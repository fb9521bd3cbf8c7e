// Two rules about the files of src as a whole. Published rules for import circles pass over type-only imports.
const { existsSync, readdirSync, readFileSync, statSync } = require('node:fs');
const { basename, dirname, join, relative, resolve } = require('node:path');
const { preProcessFile } = require('typescript');

const SOURCE = resolve(__dirname, '..', 'src');

function resolveImport(file, specifier) {
  const base = resolve(dirname(file), specifier.replace(/\.js$/, ''));
  return [`${base}.ts`, `${base}.tsx`, join(base, 'index.ts')].find(existsSync);
}

const importsByFile = new Map();

/** Every project file that a file imports, for values or types, statically or not. */
function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (importsByFile.get(file)?.mtimeMs !== mtimeMs) {
    const names = preProcessFile(readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName);
    const files = names.flatMap((name) => (name.startsWith('.') && resolveImport(file, name)) || []);
    importsByFile.set(file, { mtimeMs, files });
  }
  return importsByFile.get(file).files;
}

/** A shortest chain of imports from `start` to `goal`, if there is one. */
function chainBetween(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

const noImportCircle = {
  create(context) {
    const check = ({ source }) => {
      const target = source?.value?.startsWith?.('.') && resolveImport(context.filename, source.value);
      const chain = target && chainBetween(target, context.filename);
      if (!chain) return;
      const names = chain.map((file) => relative(context.cwd, file)).join(' > ');
      context.report({ node: source, message: `This import closes a circle: ${names}.` });
    };
    const kinds = [
      'ImportDeclaration',
      'ImportExpression',
      'ExportAllDeclaration',
      'ExportNamedDeclaration',
      'TSImportType',
    ];
    return Object.fromEntries(kinds.map((kind) => [kind, check]));
  },
};

const uniqueFileName = {
  create: (context) => ({
    Program(node) {
      const name = basename(context.filename);
      if (name === 'index.ts') return;
      const own = relative(SOURCE, context.filename);
      const twin = readdirSync(SOURCE, { recursive: true }).find((path) => path !== own && basename(path) === name);
      if (twin) context.report({ node, message: `src/${twin} has the same name. Name each file for what it exports.` });
    },
  }),
};

module.exports = { rules: { 'no-import-circle': noImportCircle, 'unique-file-name': uniqueFileName } };
