// Describes what a built checkout offers as lists of short facts. A change breaks users if it takes a fact away.
const { execFile } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { promisify } = require('node:util');
const ts = require('typescript');

/** The commands, their flags and choices, and the environment variables, as `--help` tells them. */
exports.describeCommands = async (checkout) => {
  const help = async (...words) =>
    (await promisify(execFile)(process.execPath, [join(checkout, 'bin/stemma.js'), ...words, '--help'])).stdout;
  const overview = await help();
  const commands = [...overview.split('Commands:')[1].matchAll(/^ {2}([a-z][\w-]*)/gm)].map(([, name]) => name);
  const described = commands
    .filter((name) => name !== 'help')
    .map(async (name) => exports.describeHelp(`stemma ${name}`, await help(name)));
  return [...exports.describeHelp('stemma', overview.split('Commands:')[0]), ...(await Promise.all(described)).flat()];
};

exports.describeHelp = (command, help) => {
  const required = /^Usage:.*/.exec(help)[0].split('<').length - 1;
  const optional = /^Usage:.*/.exec(help)[0].match(/\[(?!options|command)/g)?.length ?? 0;
  const facts = argumentCounts(command, required, required + optional);
  // An entry starts in the third column, and its further lines are indented more deeply.
  for (const entry of help.replace(/\n {3,}/g, ' ').match(/^ {2}\S.*/gm)) {
    const [term] = entry.trim().split(/ {2,}/);
    const flags = term.match(/(?<![\w<[])--?[a-zA-Z][\w-]*/g) ?? [];
    for (const flag of flags) facts.push(`${command} ${flag}${/[<[]/.test(term) ? ' VALUE' : ''}`);
    const choices = /choices: ((?:"[^"]*"(?:, )?)+)/.exec(entry)?.[1].match(/"[^"]*"/g) ?? [];
    for (const choice of choices) facts.push([command, ...flags.slice(-1), JSON.parse(choice)].join(' '));
  }
  for (const name of help.match(/(?<=env:\s+)\w+|\bSTEMMA_\w+/g) ?? []) facts.push(`${command} reads ${name}`);
  return [...new Set(facts)];
};

/** The package's entry points, and what their type declarations export. */
exports.describeExports = (checkout) => {
  const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  const typed = Object.entries(manifest.exports).filter(([, target]) => target.types);
  const files = Object.fromEntries(typed.map(([name, { types }]) => [name, resolve(checkout, types)]));
  return [...Object.keys(manifest.exports).map((name) => `entry point ${name}`), ...exports.describeModules(files)];
};

/** `files` gives the declaration file of each entry point. */
exports.describeModules = (files) => {
  const options = { strict: true, module: ts.ModuleKind.Node20, target: ts.ScriptTarget.ES2022, types: [] };
  const program = ts.createProgram(Object.values(files), options);
  const checker = program.getTypeChecker();
  const facts = [];

  const isOurs = (node) =>
    !program.isSourceFileFromExternalLibrary(node.getSourceFile()) &&
    !program.isSourceFileDefaultLibrary(node.getSourceFile());
  const isPublic = (node) => !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);

  function describeType(name, type, depth) {
    if (type.isUnion() && type.types.every((part) => part.isStringLiteral()))
      return void facts.push(...type.types.map(({ value }) => `${name} may be "${value}"`));
    for (const { parameters, minArgumentCount } of type.getCallSignatures())
      facts.push(...argumentCounts(name, minArgumentCount, parameters.length));
    // Below an export's own members, only types without a name are followed: the others are exports themselves.
    const unnamed = type.objectFlags & (ts.ObjectFlags.Anonymous | ts.ObjectFlags.Mapped);
    if (depth > 2 || !(type.flags & ts.TypeFlags.StructuredType) || (depth > 0 && !unnamed)) return;
    for (const member of checker.getPropertiesOfType(type)) {
      if (member.name === 'prototype' || !(member.declarations ?? []).every((node) => isOurs(node) && isPublic(node)))
        continue;
      const path = `${name}.${member.name}`;
      facts.push(member.flags & ts.SymbolFlags.Optional ? `${path} is optional` : path);
      describeType(path, checker.getTypeOfSymbol(member).getNonNullableType(), depth + 1);
    }
  }

  for (const [entry, file] of Object.entries(files)) {
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const name = `${entry} ${exported.name}`;
      if (symbol.flags & ts.SymbolFlags.Type) {
        facts.push(`${name} is a type`);
        describeType(name, checker.getDeclaredTypeOfSymbol(symbol), 0);
      }
      if (symbol.flags & ts.SymbolFlags.Value && !exported.declarations.some(ts.isTypeOnlyImportOrExportDeclaration)) {
        facts.push(`${name} is a value`);
        describeType(name, checker.getTypeOfSymbol(symbol), 0);
      }
    }
  }
  return [...new Set(facts)].sort();
};

function argumentCounts(name, least, most) {
  return Array.from({ length: most - least + 1 }, (_, more) => `${name} takes ${least + more} arguments`);
}
