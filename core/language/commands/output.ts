import type { Span } from '../../base/source';
import { Loop } from '../evaluate/loop';
import type { Run } from '../evaluate/run';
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
export function repeated(run: Run, indexing: Indexing | undefined, action: () => void): () => undefined {
  const loop = indexing && new Loop(run, indexing);
  return () => void (loop ? loop.each(() => void action()) : action());
}

/** `i = a, j = 2`, for the named indices of an indexing as they are now bound. */
export function indicesText(run: Run, indexing: Indexing | undefined): string {
  const components = ((indexing && run.resolution.generators.get(indexing)) ?? []).flatMap(
    (generator) => generator.components,
  );
  return components
    .flatMap((each) =>
      each.kind === 'dummy' && each.name ? [`${each.name.text} = ${atomText(run.cell(each).value)}`] : [],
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

export function eachMember(run: Run, set: TupleSet, { span }: Expression, action: (tuple: Tuple) => void): void {
  run.willList(set, span);
  for (let position = 0; position < set.size; position++) action(memberAt(set, position));
}
