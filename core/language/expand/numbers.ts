import type { Span } from '../../base/source';
import type { Link, LinkTarget } from '../../model/problem';
import { Forecast } from '../evaluate/forecast';
import type { Interpreter } from '../evaluate/interpreter';
import { Formula, plain, type Quantity } from '../evaluate/values';
import { fault, within } from '../fault';
import type { Entity } from '../resolve/symbols';
import { entryName } from '../sets/names';
import { memberAt, type TupleSet } from '../sets/set';

/** The one infinity that each number of a problem may be, if any. */
const OPEN_END: Partial<Record<LinkTarget, number>> = {
  lower: -Infinity,
  rowLower: -Infinity,
  upper: Infinity,
  rowUpper: Infinity,
};
const DESCRIPTIONS: Record<LinkTarget, string> = {
  lower: 'A lower bound',
  rowLower: 'A lower bound',
  upper: 'An upper bound',
  rowUpper: 'An upper bound',
  matrix: 'A coefficient',
  cost: 'A coefficient',
  constant: "The objective's constant",
};

/** The number to put at a place of the problem. Its formula, if it has one, joins the links. */
export function linked(links: Link[], target: LinkTarget, index: number, quantity: Quantity, span: Span): number {
  const value = plain(quantity);
  if (!Number.isFinite(value) && value !== OPEN_END[target])
    throw fault('undefined-value', `${DESCRIPTIONS[target]} cannot be ${value}.`, span);
  if (quantity instanceof Formula) links.push({ target, index, formula: quantity.expr });
  // Adding 0 turns −0 into 0.
  return value + 0;
}

/** Calls an action for each of a declaration's entries, with its indices bound. An error says in which entry it arose. */
export function forEachEntry(
  interpreter: Interpreter,
  entity: Entity,
  members: TupleSet,
  action: (position: number) => void,
): void {
  const { budget } = interpreter;
  const { domain } = interpreter.store(entity);
  const { span } = entity.name;
  const forecast = Forecast.of(budget, members.size, span);
  let position = 0;
  try {
    for (; position < members.size; position++) {
      domain.enter(members, position);
      budget.step(span);
      action(position);
      forecast?.note(position);
    }
  } catch (error) {
    throw entity.arity === 0 ? error : within(error, () => entryName(entity.name.text, memberAt(members, position)));
  }
}
