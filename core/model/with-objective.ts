import { withoutObjective } from './extend';
import { affineParts, evaluatorAtOrigin } from './linear-rows';
import type { Problem } from './problem';
import type { Goal } from './script-host';

/** The problem with another objective, at the present values of the parameters. An affine one becomes costs. */
export function withObjective(problem: Problem, { name, sense, root }: Goal): Problem {
  const plain = withoutObjective(problem);
  const parts = affineParts(root, evaluatorAtOrigin(problem));
  const cost = plain.objective.cost.map((_, j) => parts?.slopes.get(j) ?? 0);
  const terms = parts ? { cost, constant: parts.constant } : { nonlinear: root };
  return { ...plain, objective: { ...plain.objective, name, sense, ...terms } };
}
