import { indices } from '../../base/sequences';
import { type Span, textOf } from '../../base/source';
import { PLAIN_NOTATION, Printer } from '../../formats/write/formula';
import { placeOf } from '../../linalg/sparse';
import { bodyOf, OBJECTIVE } from '../../model/body';
import type { Expr } from '../../model/expression/expression';
import type { Problem } from '../../model/problem';
import { type Interpreter } from '../evaluate/interpreter';
import { compileEach } from '../evaluate/piecewise';
import { indexIn } from '../evaluate/stores/solved';
import { exprOf } from '../evaluate/values';
import { fault } from '../fault';
import { type Entity, isKind } from '../resolve/symbols';
import { entryName, inQuotes } from '../sets/names';
import { type Atom, membersOf, type Tuple } from '../sets/set';
import { Rounding } from '../text/decimal';
import type { Print } from '../syntax/tree';
import { repeated } from './output';

// `expand` and `show`.

const SHOWN_KINDS = {
  param: 'parameters',
  set: 'sets',
  var: 'variables',
  constraint: 'constraints',
  objective: 'objectives',
} as const;

function quotedName(name: string, tuple: Tuple): string {
  const quoted = (atom: Atom): string => (typeof atom === 'number' ? String(atom) : inQuotes(atom));
  return tuple.length === 0 ? name : `${name}[${tuple.map(quoted).join(',')}]`;
}

function numberWriter({ settings }: Interpreter): (value: number) => string {
  const rounding = new Rounding(settings, 'expand');
  return (value) => rounding.text(value);
}

function formulaText(interpreter: Interpreter, root: Expr): string {
  const { layout, parameterValues } = interpreter;
  const numberText = numberWriter(interpreter);
  const variable = (index: number): string => {
    const { store, tuple } = layout.entryAt(index);
    return quotedName(store.entity.name.text, tuple);
  };
  const parameter = (index: number): string => numberText(parameterValues[index]);
  const printer = new Printer({ ...PLAIN_NOTATION, number: numberText, variable, parameter }, [root]);
  const { text } = printer.print(root);
  return text + printer.parts.map(({ name, formula }) => `\n\t  where ${name} = ${formula.text}`).join('');
}

function rowText(interpreter: Interpreter, problem: Problem, row: number): string {
  const numberText = numberWriter(interpreter);
  const [lower, upper] = [problem.rowLower[row], problem.rowUpper[row]];
  const body = formulaText(interpreter, bodyOf(problem, row));
  if (lower === upper) return `${body} = ${numberText(lower)}`;
  if (upper === Infinity) return `${body} >= ${numberText(lower)}`;
  return `${lower > -Infinity ? `${numberText(lower)} <= ` : ''}${body} <= ${numberText(upper)}`;
}

function expandedEntry(interpreter: Interpreter, entity: Entity, tuple: Tuple, span: Span): string {
  const { problem, rows } = interpreter.results.expansion(span);
  const { declaration } = entity;
  const numberText = numberWriter(interpreter);
  const name = quotedName(entity.name.text, tuple);
  if (isKind(entity, 'objective')) {
    const isSolved = problem.objective.name === entryName(entity.name.text, tuple);
    const body = isSolved ? bodyOf(problem, OBJECTIVE) : exprOf(interpreter.store(entity).body(tuple, span));
    return `${entity.declaration.sense} ${name}:\n\t${formulaText(interpreter, body)};\n\n`;
  }
  if (isKind(entity, 'var') && !entity.isDefined) {
    const j = interpreter.store(entity).indexOf(tuple, span);
    const places = indices(problem.rows.count).map(
      (row) => [problem.rows.name(row), problem.matrix.value[placeOf(problem.matrix, row, j)]] as const,
    );
    const lines = [...places, [problem.objective.name, problem.objective.cost[j]] as const].filter(
      ([, value]) => value,
    );
    return `Coefficients of ${name}:\n${lines.map(([owner, value]) => `\t${owner}  ${numberText(value)}\n`).join('')}\n`;
  }
  const block = rows.get(entity);
  const row = block && indexIn(block, tuple);
  if (row !== undefined) return `subject to ${name}:\n\t${rowText(interpreter, problem, row)};\n\n`;
  return block ? '' : `${textOf(declaration.span)}\n\n`;
}

export function compileListing(
  interpreter: Interpreter,
  { kind, indexing, args, span }: Print,
  write: (text: string) => void,
): () => undefined {
  const expandAll = (entity: Entity): void => {
    for (const tuple of membersOf(interpreter.store(entity).domain.members))
      write(expandedEntry(interpreter, entity, tuple, span));
  };
  const showItems = compileEach(interpreter, args, (node) => {
    const entity = interpreter.resolution.symbols.get(node);
    if (node.kind !== 'reference' || entity?.kind === 'dummy')
      throw fault('wrong-type', `Expected a name to ${kind}.`, node.span);
    const subscripts = interpreter.compile.tuple(node.subscripts);
    if (!entity) return () => write(names(interpreter, node.name.text));
    if (kind === 'show') return () => write(`${textOf(entity.declaration.span)}\n`);
    return () =>
      node.subscripts.length < entity.arity
        ? expandAll(entity)
        : write(expandedEntry(interpreter, entity, subscripts(), span));
  });
  return repeated(interpreter, indexing, () => {
    if (args.length > 0) return showItems();
    if (kind === 'show') return write(names(interpreter, ''));
    const { entities, environment } = interpreter;
    for (const wanted of ['objective', 'constraint'])
      entities.filter((each) => each.kind === wanted && !environment.isAllOff(each)).forEach(expandAll);
  });
}

/** Of the kinds whose words begin as `word` does. */
function names({ entities }: Interpreter, word: string): string {
  const lines = Object.entries(SHOWN_KINDS).flatMap(([kind, label]) => {
    const own = entities.filter((entity) => entity.kind === kind).map(({ name }) => name.text);
    return own.length > 0 && label.startsWith(word.slice(0, 3)) ? [`\n${label}:   ${own.sort().join('   ')}\n`] : [];
  });
  return lines.join('');
}
