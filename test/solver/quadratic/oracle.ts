import loadHighs from 'highs';
import { transpose } from '../../../core/linalg/sparse';

const highs = await loadHighs();
const STATUSES = { 7: 'optimal', 8: 'infeasible', 10: 'unbounded' };

/** What HiGHS makes of a program. Any other status than these three is `undefined`. */
export function solveWithHighs(program, options = {}) {
  const { rowCount: numRows, columnCount: numCols, start, index, value } = program.matrix;
  if (numCols === 0 && numRows === 0)
    return { status: 'optimal', x: new Float64Array(0), y: new Float64Array(0), objective: program.constant };
  const byColumn = transpose(program.hessian);
  const hessian = {
    format: 'triangular',
    dimension: numCols,
    starts: byColumn.start,
    indices: byColumn.index,
    values: byColumn.value,
  };
  const data = {
    numCols,
    numRows,
    offset: program.constant,
    colCost: program.cost,
    colLower: program.lower,
    colUpper: program.upper,
    rowLower: program.rowLower,
    rowUpper: program.rowUpper,
    matrix: { format: 'csr', numRows, numCols, starts: start, indices: index, values: value },
    ...(byColumn.index.length > 0 && { hessian }),
  };
  return highs.withModel(data, (model) => {
    model.options.set({ output_flag: false, presolve: 'off', qp_iteration_limit: 1000, ...options });
    model.raw.run();
    const status = STATUSES[model.getModelStatus()];
    const { colValue: x, rowDual: y } = status === 'optimal' ? model.getSolution() : {};
    const farkas = status === 'infeasible' ? model.getDualRay()?.values : undefined;
    return { status, x, y, farkas, objective: model.getObjectiveValue() };
  });
}
