import type { SweepPoint } from '../core/commands/parametric-results';
import { formatNumber } from '../core/report/numbers';
import type { Choice } from '../core/report/table';
import type { Scenario } from '../core/workbench/answer';
import { adopt, hold } from './decisions';
import { changeScenario, moveTo } from './scenario';
import { current } from './state';
import { caseFilesOf, isView, variedBy } from './views';

/** Makes a point of the what-if study in sight the answer. */
function openPoint({ case: name, objectives, parameters }: SweepPoint): void {
  const { tab, studies, scenario } = current();
  const { request, study } = (isView(tab) && studies[tab]) || {};
  if (request?.command !== 'sweep' || study?.kind !== 'whatIf') return;
  const { pareto, cases = [] } = request.options ?? {};
  if (name !== undefined)
    changeScenario({
      case: [cases]
        .flat()
        .filter((each) => typeof each !== 'string')
        .find((each) => each.name === name) ?? { name, files: caseFilesOf(request) },
      moves: scenario.moves.filter((move) => !(move.name in parameters)),
    });
  if (pareto && objectives) {
    const [first, second] = pareto.objectives;
    // The best level of the second was found only to a tolerance, and might not be reached again.
    const isBest = objectives[second] === study.points[0].objectives?.[second];
    changeScenario({
      objective: isBest ? [second, first] : [first, second],
      noWorseThan: isBest ? undefined : { [second]: objectives[second] },
    });
  }
  moveTo(variedBy(request).map((own) => [own, parameters[own]]));
}

export function choose({ point, optimum, solve, adopt: adopted, fix }: Choice): void {
  if (point) openPoint(point);
  else if (adopted) adopt(adopted);
  else if (fix) hold(fix);
  else if (optimum === undefined) changeScenario({ solve: solve === undefined ? solve : solve + 1 });
  else changeScenario({ global: undefined, optimum: optimum + 1 });
}

/** How the answer differs from the model's files, besides its sliders. */
export function departuresOf(scenario: Scenario): string[] {
  const { case: chosen, noWorseThan = {}, set, tolerance, gap, interior, timeLimit } = scenario;
  const given = Object.entries({ ...set, tolerance, gap, interior, timeLimit }).filter(
    ([, value]) => value !== undefined,
  );
  return [
    ...(chosen ? [`the case ${chosen.name}`] : []),
    ...Object.entries(noWorseThan).map(([name, level]) => `${name} no worse than ${formatNumber(level)}`),
    ...given.map(([name, value]) => `${name} = ${value}`),
  ];
}
