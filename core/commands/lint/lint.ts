import { bigMWarnings } from './big-m';
import { coefficientWarnings } from './coefficients';
import { fitWarnings } from './fit';
import type { Diagnostic } from '../../base/diagnostic';
import type { Watch } from '../../base/watch';
import type { SaddleModel } from '../../language/read';
import { type Entity, KIND_NAMES, type Resolution } from '../../language/resolve/symbols';
import { bareNamesOf } from '../../language/syntax/walk';
import type { Model } from '../../model/model';
import type { Problem } from '../../model/problem';

const UNUSED_CODES: Partial<Record<Entity['kind'], string>> = {
  set: 'unused-set',
  param: 'unused-parameter',
  var: 'unused-variable',
};

/** Warns of what is declared but not used, and of numbers that will cost accuracy. */
export function lintModel(model: Model, problem: Problem, watch: Watch): Diagnostic[] {
  const { resolution } = model as Partial<SaddleModel>;
  return [
    ...(resolution ? unusedDeclarations(resolution) : []),
    ...coefficientWarnings(problem),
    ...fitWarnings(problem),
    ...bigMWarnings(problem, watch),
  ];
}

/** Giving a name data is no use of it. */
function unusedDeclarations({ entities, symbols, tables }: Resolution): Diagnostic[] {
  const given = new Set([...tables.values()].flatMap(bareNamesOf));
  const used = new Set(
    [...symbols].flatMap(([node, symbol]) => ('name' in node && given.has(node.name) ? [] : symbol)),
  );
  return [...entities].flatMap(([name, entity]): Diagnostic[] => {
    const code = UNUSED_CODES[entity.kind];
    if (!code || used.has(entity)) return [];
    return [
      {
        severity: 'warning',
        code,
        message: `The ${KIND_NAMES[entity.kind]} '${name}' is never used.`,
        span: entity.name.span,
      },
    ];
  });
}
