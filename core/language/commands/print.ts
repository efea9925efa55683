import { freeDummies } from '../evaluate/dependence';
import type { Interpreter } from '../evaluate/interpreter';
import { compileEach } from '../evaluate/piecewise';
import { textOfAtom } from '../evaluate/values';
import { limitFault } from '../fault';
import { LIMITS } from '../limits';
import { dummiesOf } from '../resolve/symbols';
import type { Atom } from '../sets/set';
import type { Expression, Print } from '../syntax/tree';
import { repeatedItem } from '../syntax/walk';
import { Rounding } from '../text/decimal';
import { formatText } from '../text/printf';
import { compileDisplay } from './display';
import { compileListing } from './listing';
import { eachMember, repeated } from './output';
import { compileTables } from './display-tables';

/** Without a colon, AMPL's indexing belongs to the first item. Here it also reaches any later item that uses its indices. */
function withItemIndexing({ resolution }: Interpreter, statement: Print): Print {
  const { indexing, args } = statement;
  if (!indexing || statement.hasColon || args.length === 0) return statement;
  const own = dummiesOf(resolution, indexing);
  const usesOwn = (arg: Expression): boolean => own.some((dummy) => freeDummies(resolution, arg).has(dummy));
  const end = 1 + Math.max(0, args.findLastIndex(usesOwn));
  const item = repeatedItem(indexing, { kind: 'tuple', span: indexing.span, items: args.slice(0, end) });
  return { ...statement, indexing: undefined, args: [item, ...args.slice(end)] };
}

export function compilePrint(
  interpreter: Interpreter,
  written: Print,
  write: (text: string) => void,
  isScript: boolean,
): () => undefined {
  const { isAmpl } = interpreter.run;
  const usesTables = written.kind === 'display' && (isScript || written.variant !== undefined);
  const statement =
    usesTables || (written.kind === 'print' && isAmpl) ? withItemIndexing(interpreter, written) : written;
  const { kind, indexing, args, span } = statement;
  if (kind === 'expand' || kind === 'show') return compileListing(interpreter, statement, write);
  if (usesTables) return compileTables(interpreter, statement, write);
  if (kind === 'display') {
    const items = args.map((arg) => compileDisplay(interpreter, arg, indexing, (line) => write(`${line}\n`)));
    return repeated(interpreter, indexing, () => items.forEach((item) => item()));
  }
  const gather = compileEach(interpreter, args, (node) => compileAtoms(interpreter, node));
  let known: { epoch: number; rounding: Rounding } | undefined;
  const line = (atoms: readonly Atom[]): string => {
    const { settings, epoch } = interpreter;
    if (known?.epoch !== epoch) known = { epoch, rounding: new Rounding(settings, 'print') };
    const { rounding } = known;
    const isRounded = (atom: Atom): atom is number => typeof atom === 'number' && !rounding.isExact;
    const texts = atoms.map((atom) => (isRounded(atom) ? rounding.text(atom) : textOfAtom(atom, isAmpl)));
    return `${texts.join(settings.get('print_separator'))}\n`;
  };
  return repeated(interpreter, indexing, () => {
    const atoms: Atom[] = [];
    gather(atoms);
    write(kind === 'print' ? line(atoms) : formatText(textOfAtom(atoms[0]), atoms.slice(1), span, isAmpl));
  });
}

function compileAtoms(interpreter: Interpreter, node: Expression): (atoms: Atom[]) => void {
  const add = (atoms: Atom[], atom: Atom): void => {
    if (atoms.push(atom) > LIMITS.members) throw limitFault('The number of values to print', LIMITS.members, node.span);
  };
  if (interpreter.resolution.shapes.get(node)?.kind !== 'set') {
    const atom = interpreter.compile.atom(node);
    return (atoms) => add(atoms, atom());
  }
  const set = interpreter.compile.set(node);
  return (atoms) => eachMember(interpreter, set(), node, (tuple) => tuple.forEach((atom) => add(atoms, atom)));
}
