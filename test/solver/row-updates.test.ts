import { expect, test } from 'vitest';
import { seededRandom } from '../../core/base/random';
import { UNWATCHED } from '../../core/base/watch';
import { WorkMeter } from '../../core/base/work';
import { Basis } from '../../core/engines/simplex/basis';
import { scaledMatrixOf } from '../../core/engines/simplex/scaled-matrix';
import { matrixOf } from '../../core/linalg/sparse';

test('pivots that are kept as rows give the same tableau as pivots that are kept as columns', () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = seededRandom(seed);
    const [rows, columns] = [5 + seed, 40];
    const entries = [];
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < columns; j++) if (j === i || random() < 0.15) entries.push([i, j, 0.5 + random()]);
    const matrix = scaledMatrixOf(matrixOf(rows, columns, ...[0, 1, 2].map((k) => entries.map((entry) => entry[k]))));
    const [byRow, byColumn] = [0, 1].map(() => new Basis(matrix, new WorkMeter(UNWATCHED)));
    for (const basis of [byRow, byColumn]) basis.choose(Int32Array.of(0, 1, 2));
    for (let place = 0; place < rows; place++) {
      for (const basis of [byRow, byColumn]) basis.findRow(place);
      const misses = byRow.row.value.map((value, j) => Math.abs(value - byColumn.row.value[j]));
      expect(Math.max(...misses), `seed ${seed}`).toBeLessThan(1e-8);
      const entering = byRow.row.value.findIndex((value, j) => byRow.place[j] < 0 && Math.abs(value) > 0.3);
      if (entering < 0) continue;
      byRow.exchangeByRow(entering, place);
      byColumn.findColumn(entering);
      byColumn.exchange(entering, place);
    }
    expect([byRow.isFresh, byRow.basic]).toEqual([false, byColumn.basic]);
  }
});
