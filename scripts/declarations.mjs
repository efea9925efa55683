import path from 'node:path';
import ts from 'typescript';

/** Checking is the job of `tsc`, and takes far longer. */
const OPTIONS = {
  noCheck: true,
  declaration: true,
  emitDeclarationOnly: true,
  stripInternal: true,
  strict: true,
  lib: ['lib.es2023.d.ts'],
  types: [],
};

/** The type declarations of an entry file and of those that they import, by path. */
export function declarationsOf(entry) {
  const declarations = new Map();
  const sources = new Set([entry]);
  for (const source of sources) {
    const text = declarationOf(source);
    declarations.set(source.replace(/\.ts$/, '.d.ts'), text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (!fileName.startsWith('.'))
        throw new Error(`${source}: public types must not need '${fileName}', which users lack.`);
      sources.add(`${path.posix.join(path.posix.dirname(source), fileName)}.ts`);
    }
  }
  return declarations;
}

/** From its file alone where the exports' types are all written out, which is many times faster than inferring them. */
function declarationOf(fileName) {
  const { outputText, diagnostics } = ts.transpileDeclaration(ts.sys.readFile(fileName), {
    fileName,
    compilerOptions: OPTIONS,
    reportDiagnostics: true,
  });
  if (diagnostics.length === 0) return outputText;
  const program = ts.createProgram([fileName], OPTIONS);
  let inferred;
  program.emit(program.getSourceFile(fileName), (_, text) => (inferred = text));
  if (inferred === undefined) throw new Error(`${fileName}: its types could not be declared. Run npm run typecheck.`);
  return inferred;
}
