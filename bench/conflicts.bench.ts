// Checks every conflict that `saddle check` reports against HiGHS. Usage: npm run bench -- conflicts [--corpus=FOLDER] [--only=PATTERN]
// Without a folder of infeasible MPS files, it uses a generated transport model.
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import loadHighs from 'highs';
import type { SourceFile } from '../core/base/source';
import { check } from '../core/commands/check';
import { loadModel } from '../core/commands/load';
import type { Problem } from '../core/model/problem';
import { readSource } from '../runtime/files';
import { cpuTime, median, report, rounded } from './support/report';

const INFEASIBLE = 8;
const UNDECIDED = 15;
/** Of a long conflict, this many members are each left out in turn. */
const MOST_DROPPED = 25;
const TIME_LIMIT = 60;

const TRANSPORT = `
  set I := 1..40; set J := 1..60;
  var ship{I, J} >= 0, <= 9;
  minimize cost: sum{i in I, j in J} (1 + (i * j) mod 7) * ship[i,j];
  s.t. supply{i in I}: sum{j in J} ship[i,j] <= 90;
  s.t. demand{j in J}: sum{i in I: (i + j) mod 5 = 0} ship[i,j] >= 60 + j mod 11;`;

const highs = await loadHighs();

/** What HiGHS makes of the named rows and bounds alone. */
function statusOf(problem: Problem, names: readonly string[], solver: 'choose' | 'ipm' = 'choose'): number {
  const kept = new Set(names);
  const { variables, rows, matrix } = problem;
  const data = {
    numCols: variables.count,
    numRows: rows.count,
    colCost: new Float64Array(variables.count),
    colLower: problem.lower.map((bound, j) => (kept.has(`${variables.name(j)}.lb`) ? bound : -Infinity)),
    colUpper: problem.upper.map((bound, j) => (kept.has(`${variables.name(j)}.ub`) ? bound : Infinity)),
    rowLower: problem.rowLower.map((bound, i) => (kept.has(rows.name(i)) ? bound : -Infinity)),
    rowUpper: problem.rowUpper.map((bound, i) => (kept.has(rows.name(i)) ? bound : Infinity)),
    matrix: {
      format: 'csr' as const,
      numRows: rows.count,
      numCols: variables.count,
      starts: matrix.start,
      indices: matrix.index,
      values: matrix.value,
    },
  };
  return highs.withModel(data, (model) => {
    model.options.set({ output_flag: false, solver });
    model.raw.run();
    return model.getModelStatus();
  });
}

function filesOf(folder: string | undefined, only = ''): SourceFile[] {
  if (!folder) return [{ path: 'transport.saddle', text: TRANSPORT }];
  const path = resolve(process.env.INIT_CWD ?? '.', folder);
  return readdirSync(path)
    .filter((name) => /\.mps(\.gz)?$/.test(name) && new RegExp(only).test(name))
    .map((name) => readSource(join(path, name)));
}

const { values: options } = parseArgs({
  options: { corpus: { type: 'string' }, only: { type: 'string' } },
  strict: false,
});
const files = filesOf(options.corpus?.toString(), options.only?.toString());
const counts = { found: 0, unconfirmed: 0, minimal: 0, falselyMinimal: 0 };
const seconds: number[] = [];
for (const file of files) {
  const model = loadModel(file);
  const { result, milliseconds } = cpuTime(() => check(model, { relax: true, timeLimit: TIME_LIMIT }));
  const { conflict, feasibility, diagnostics } = result;
  let remark: string = feasibility;
  if (feasibility === 'infeasible') {
    const { problem } = model.instantiate({ relax: true });
    const status = statusOf(problem, conflict);
    const isConfirmed = (status === UNDECIDED ? statusOf(problem, conflict, 'ipm') : status) === INFEASIBLE;
    const claimsMinimal = !diagnostics.some(({ message }) => message.includes('Fewer of them'));
    const tried = conflict.filter((_, k) => k % Math.ceil(conflict.length / MOST_DROPPED) === 0);
    const isMinimal = tried.every(
      (name) =>
        statusOf(
          problem,
          conflict.filter((other) => other !== name),
        ) !== INFEASIBLE,
    );
    counts.found++;
    counts.unconfirmed += Number(!isConfirmed);
    counts.minimal += Number(claimsMinimal && isMinimal);
    counts.falselyMinimal += Number(claimsMinimal && !isMinimal);
    const verdict = !isConfirmed
      ? 'NOT INFEASIBLE'
      : status === UNDECIDED
        ? 'infeasible (its simplex method is undecided)'
        : 'infeasible';
    remark = `${conflict.length} members; for HiGHS ${verdict}, ${isMinimal ? 'minimal' : 'not minimal'}${claimsMinimal ? '' : ' (not claimed minimal)'}`;
  }
  seconds.push(milliseconds / 1000);
  console.log(
    `${file.path.replace(/.*[\\/]/, '').padEnd(20)} ${rounded(milliseconds / 1000).padStart(7)} s  ${remark}`,
  );
}
report({ measure: `conflicts found, of ${files.length} models`, value: counts.found, unit: '' });
report({ measure: 'conflicts that are minimal for us and for HiGHS', value: counts.minimal, unit: '' });
report({ measure: 'conflicts that HiGHS does not find infeasible', value: counts.unconfirmed, unit: '', atMost: 0 });
report({
  measure: 'conflicts called minimal that HiGHS can shrink',
  value: counts.falselyMinimal,
  unit: '',
  atMost: 0,
});
report({ measure: 'median processor time of a check', value: median(seconds), unit: 's' });
