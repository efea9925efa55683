import { FUNCTIONS } from '../language/resolve/builtins';
import { dummiesOf } from '../language/resolve/symbols';
import { namesOf, type DocumentContext } from './document';
import { type Bracket, contextAt } from './cursor-context';
import { describeIndex } from './subscripts';
import { descriptionOf, escapeMarkdown } from './wording';

export interface Signature {
  readonly label: string;
  /** Where each parameter lies in the label. */
  readonly parameters: readonly [start: number, end: number][];
  readonly active: number;
  /** Markdown. */
  readonly documentation: string;
}

/** For the arguments of a function, and for the subscripts of anything indexed. */
export function signatureHelp(view: DocumentContext, offset: number): Signature | undefined {
  const { brackets, word } = contextAt(view.document, offset);
  if (word?.kind === 'comment') return undefined;
  for (const bracket of brackets.toReversed()) {
    const signature =
      bracket.text === '(' ? ofFunction(bracket) : bracket.text === '[' ? ofSubscripts(view, bracket) : undefined;
    if (signature) return signature;
  }
  return undefined;
}

function ofFunction({ owner, commas }: Bracket): Signature | undefined {
  const builtin = owner && FUNCTIONS.get(owner.text);
  if (!builtin) return undefined;
  const { parameters, summary } = builtin;
  const active = parameters.at(-1)?.endsWith('…') ? Math.min(commas, parameters.length - 1) : commas;
  return { ...labelled(`${owner.text}(`, parameters, ')'), active, documentation: summary };
}

function ofSubscripts(view: DocumentContext, { owner, commas }: Bracket): Signature | undefined {
  const names = namesOf(view);
  const entity = owner && names.entities.get(owner.text);
  if (!entity?.declaration.indexing) return undefined;
  const { declaration } = entity;
  const labels = dummiesOf(names, entity.declaration.indexing).map((index) => describeIndex(names, index));
  return {
    ...labelled(`${declaration.name.text}[`, labels, ']'),
    active: commas,
    documentation: escapeMarkdown(descriptionOf(declaration)),
  };
}

function labelled(
  opening: string,
  parameters: readonly string[],
  closing: string,
): Pick<Signature, 'label' | 'parameters'> {
  let label = opening;
  const places = parameters.map((parameter, k): [number, number] => {
    label += `${k > 0 ? ', ' : ''}${parameter}`;
    return [label.length - parameter.length, label.length];
  });
  return { label: label + closing, parameters: places };
}
