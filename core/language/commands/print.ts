import { STEPS } from '../evaluate/budget';
import { compileAtom } from '../evaluate/compile';
import { compileSet } from '../evaluate/compile-set';
import type { Run } from '../evaluate/run';
import { textOfAtom } from '../evaluate/values';
import { limitFault } from '../fault';
import { LIMITS } from '../limits';
import type { Atom } from '../sets/set';
import type { Expression, Print } from '../syntax/tree';
import { formatText } from '../text/printf';
import { compileDisplay } from './display';
import { eachMember, listOf, repeated, type Output } from './output';

export function compilePrint(run: Run, { kind, indexing, args, span }: Print, output: Output): () => undefined {
  const write = (text: string): void => {
    run.budget.step(span, STEPS.print + text.length);
    output.write(text, span);
  };
  if (kind === 'display') {
    const items = args.map((arg) => compileDisplay(run, arg, indexing, (line) => write(`${line}\n`)));
    return repeated(run, indexing, () => items.forEach((item) => item()));
  }
  const items = args.map((arg) => compileAtoms(run, arg));
  return repeated(run, indexing, () => {
    const atoms: Atom[] = [];
    for (const item of items) item(atoms);
    write(
      kind === 'print'
        ? `${atoms.map(textOfAtom).join(' ')}\n`
        : formatText(textOfAtom(atoms[0]), atoms.slice(1), span),
    );
  });
}

function compileAtoms(run: Run, node: Expression): (atoms: Atom[]) => void {
  const list = listOf(node);
  if (list) {
    const parts = list.items.map((part) => compileAtoms(run, part));
    let target: Atom[] = [];
    const gather = repeated(run, list.indexing, () => parts.forEach((part) => part(target)));
    return (atoms) => {
      target = atoms;
      gather();
    };
  }
  const add = (atoms: Atom[], atom: Atom): void => {
    if (atoms.push(atom) > LIMITS.members) throw limitFault('The number of values to print', LIMITS.members, node.span);
  };
  if (run.resolution.shapes.get(node)?.kind !== 'set') {
    const atom = compileAtom(run, node);
    return (atoms) => add(atoms, atom());
  }
  const set = compileSet(run, node);
  return (atoms) => eachMember(run, set(), node, (tuple) => tuple.forEach((atom) => add(atoms, atom)));
}
