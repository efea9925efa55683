import type { Span } from '../../base/source';
import type { Interpreter } from '../evaluate/interpreter';
import { limitFault } from '../fault';
import { LIMITS } from '../limits';
import { atomText } from '../sets/names';
import { memberAt, type Tuple, type TupleSet } from '../sets/set';
import type { Expression, Indexing } from '../syntax/tree';

/** What a model has printed. */
export class Output {
  private readonly pieces: string[] = [];
  private length = 0;

  get text(): string {
    return this.pieces.join('');
  }

  write(text: string, span: Span): void {
    if ((this.length += text.length) > LIMITS.output)
      throw limitFault('The length of what the model prints', LIMITS.output, span);
    this.pieces.push(text);
  }
}

/** Runs an action once, or for each member of an indexing. */
export function repeated(
  interpreter: Interpreter,
  indexing: Indexing | undefined,
  action: () => void,
): () => undefined {
  const loop = indexing && interpreter.compile.loop(indexing);
  return () => void (loop ? loop.each(() => void action()) : action());
}

/** `i = a, j = 2`, for the named indices of an indexing as they are now bound. */
export function indicesText(interpreter: Interpreter, indexing: Indexing | undefined): string {
  const components = ((indexing && interpreter.resolution.generators.get(indexing)) ?? []).flatMap(
    (generator) => generator.components,
  );
  return components
    .flatMap((each) =>
      each.kind === 'dummy' && each.name ? [`${each.name.text} = ${atomText(interpreter.cell(each).value)}`] : [],
    )
    .join(', ');
}

/** The parts of `(a, b)` or of `{i in S} (x[i], y[i])`. Unlike a set written with `setof`, these may repeat values. */
export function listOf(node: Expression): { indexing?: Indexing; items: readonly Expression[] } | undefined {
  if (node.kind === 'tuple') return { items: node.items };
  return node.kind === 'iterated' && node.span.start === node.indexing.span.start
    ? { indexing: node.indexing, items: [node.body] }
    : undefined;
}

export function eachMember(
  interpreter: Interpreter,
  set: TupleSet,
  { span }: Expression,
  action: (tuple: Tuple) => void,
): void {
  interpreter.chargeListing(set, span);
  for (let position = 0; position < set.size; position++) action(memberAt(set, position));
}
