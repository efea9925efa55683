// What users' scripts and settings can rely on, read from the source.
import fs from 'node:fs';
import ts from 'typescript';
import { program } from '../../cli/program';
import { KNOWN } from '../../library/options';

const readAll = (folder, extension) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(extension))
    .map((name) => fs.readFileSync(`${folder}/${name}`, 'utf8'))
    .join('\n');

function flags() {
  return program().commands.flatMap((command) => [
    command.name(),
    ...command.options.flatMap(({ flags: usage, argChoices = [''] }) =>
      argChoices.map((choice) => `${command.name()} ${usage.replace(/ [<[].*/, '')} ${choice}`.trim()),
    ),
  ]);
}

/** Each export, each function's options, and those fields and fixed words of the results that the manual shows. */
function library() {
  const compiled = ts.createProgram(['library/index.ts'], {
    strict: true,
    lib: ['lib.es2023.d.ts'],
    types: [],
    module: ts.ModuleKind.Preserve,
  });
  const checker = compiled.getTypeChecker();
  const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(compiled.getSourceFile('library/index.ts')));
  const declared = (symbol) =>
    checker.getDeclaredTypeOfSymbol(symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const exportedTypes = new Set(exports.map(declared));

  function pathsIn(type, path, isRoot = false) {
    if (type.isStringLiteral()) return [`${path} = ${type.value}`];
    if (!isRoot && exportedTypes.has(type)) return [];
    if (type.isUnionOrIntersection()) return type.types.flatMap((each) => pathsIn(each, path));
    if (checker.isArrayType(type)) return pathsIn(checker.getTypeArguments(type)[0], path);
    const isOurs = (field) => field.declarations?.some((node) => !node.getSourceFile().isDeclarationFile);
    const fields = type.getProperties().filter(isOurs);
    return fields.flatMap((field) => [
      `${path}.${field.name}`,
      ...pathsIn(checker.getTypeOfSymbol(field), `${path}.${field.name}`),
    ]);
  }
  const code = readAll('docs', '.md').match(/```[^]*?```|`[^`]+`/g);
  const shown = new Set(code.join(' ').match(/[\w-]+/g));
  const isShown = (path) => path.split(/\.| = /).every((word) => shown.has(word));
  const results = exports.filter(({ name }) => !name.endsWith('Options'));
  return [
    ...exports.map(({ name }) => name),
    ...Object.entries(KNOWN).flatMap(([name, options]) => options.map((option) => `${name}({ ${option} })`)),
    ...results.flatMap((symbol) => pathsIn(declared(symbol), symbol.name, true)).filter(isShown),
  ];
}

function editor() {
  const { commands, configuration, languages } = JSON.parse(fs.readFileSync('package.json', 'utf8')).contributes;
  return [
    ...commands.map(({ command }) => `command ${command}`),
    ...[configuration].flat().flatMap(({ properties }) => Object.keys(properties).map((name) => `setting ${name}`)),
    ...languages.map(({ id }) => `language ${id}`),
  ];
}

/** Those that the manual lists and the source still uses. */
function diagnostics() {
  const source = readAll('core', '.ts') + readAll('server', '.ts');
  const pages = ['docs/diagnostics.md', 'docs/formats.md']
    .filter(fs.existsSync)
    .map((page) => fs.readFileSync(page, 'utf8'));
  const listed = pages.flatMap((page) =>
    [...page.matchAll(/(?:^\| |^#+ )`([a-z-]+)`(?= \||$)|`([a-z]+-[a-z-]+)` \|$/gm)].map(
      ([, first, last]) => first ?? last,
    ),
  );
  return listed.filter((code) => source.includes(`'${code}'`) && !['saddle', 'mps', 'lp', 'tex'].includes(code));
}

export const SURFACE = { flags, library, editor, diagnostics };
