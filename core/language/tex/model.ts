import { texDisplay, type TexLine, texList } from '../../formats/write/tex-layout';
import { texName, texNumber, texText } from '../../formats/write/tex-notation';
import type { Declaration, Indexing, Inequality, Statement, VarDeclaration } from '../syntax/tree';
import { allStatements } from '../syntax/walk';
import { BINARY, texIndexing, texOf, texTerms } from './expression';

const CHANGING_COMMANDS = ['fix', 'drop', 'choose', 'include', 'problem'];

/** Whether the declarations alone say what is solved. */
export function isDeclarative(statements: readonly Statement[]): boolean {
  return [...allStatements(statements)].every(({ statement }) =>
    statement.kind === 'var' ? statement.columnTerms.length === 0 : !CHANGING_COMMANDS.includes(statement.kind),
  );
}

/** The model as it is written, with its sums and sets. `values` are those of its scalar parameters, where they are known. */
export function writeAlgebraicTex(
  statements: readonly Statement[],
  title: string,
  values: ReadonlyMap<string, number>,
  relax = false,
): string {
  const end = statements.findIndex(({ kind }) => kind === 'solve');
  const model = end < 0 ? statements : statements.slice(0, end);
  const objective = model.find((statement) => statement.kind === 'objective');
  const rows: TexLine[] = [];
  const bounds: TexLine[] = [];
  const definitions: TexLine[] = [];
  for (const statement of model) {
    if (statement.kind === 'constraint') {
      const { condition, complement } = statement;
      const terms = condition
        ? [texOf(condition)]
        : [...inequalityTerms(statement), ...(complement ? ['\\perp', ...inequalityTerms(complement)] : [])];
      rows.push({ terms, note: forAll(statement.indexing), label: statement.name.text });
    }
    if (statement.kind === 'var') bounds.push(...boundLines(statement, relax));
    if (
      (statement.kind === 'var' || statement.kind === 'param' || statement.kind === 'set') &&
      statement.formula &&
      !values.has(statement.name.text)
    ) {
      const { symbol, note } = entryOf(statement);
      definitions.push({ terms: [`${symbol} =`, ...texTerms(statement.formula)], note });
    }
  }
  const plainBounds = bounds.filter(({ note }) => !note).map(({ terms }) => terms.join(' '));
  return texDisplay(title, [
    [objective?.sense ?? 'find', [{ terms: objective ? texTerms(objective.body) : [texText('any point')] }]],
    ['subject to', [...rows, ...bounds.filter(({ note }) => note), ...texList(plainBounds)]],
    [
      'where',
      [...definitions, ...texList([...values].map(([name, value]) => `${texName(name)} = ${texNumber(value)}`))],
    ],
  ]);
}

function inequalityTerms({ sides, relation }: Inequality): string[] {
  const [sign] = BINARY[relation];
  return sides.flatMap((side, k) =>
    texTerms(side).map((term, place) => (k > 0 && place === 0 ? `${sign} ${term}` : term)),
  );
}

function forAll(indexing: Indexing | undefined): string | undefined {
  return indexing && `\\forall\\, ${texIndexing(indexing)}`;
}

/** A typical entry. Where the declaration does not name its indices, the bare name stands for all entries. */
function entryOf({ name, indexing }: Declaration): { symbol: string; note?: string } {
  const indices = indexing?.entries.flatMap(({ pattern }) => pattern?.map((item) => texOf(item)) ?? '\\cdot') ?? [];
  if (indices.every((index) => index === '\\cdot')) return { symbol: texName(name.text) };
  return { symbol: texName(name.text, indices), note: forAll(indexing) };
}

function boundLines(declaration: VarDeclaration, relax: boolean): TexLine[] {
  const { symbol, note } = entryOf(declaration);
  const [lower, upper] = [declaration.lower, declaration.upper].map((bound) => bound && texOf(bound));
  const range = upper ? `${lower ? `${lower} \\le ` : ''}${symbol} \\le ${upper}` : lower && `${symbol} \\ge ${lower}`;
  const domains = relax ? { binary: '[0, 1]', integer: '' } : { binary: '\\{0, 1\\}', integer: '\\mathbb{Z}' };
  const domain =
    (declaration.integrality && domains[declaration.integrality.kind]) ??
    (declaration.domain && texOf(declaration.domain));
  const text = [range, domain && `${symbol} \\in ${domain}`].filter(Boolean).join(',\\ ');
  return text ? [{ terms: [text], note }] : [];
}
