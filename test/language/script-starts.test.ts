import { beforeAll, expect, test } from 'vitest';
import { loadModel } from '../../core/commands/load';
import { runScript } from '../../core/commands/run';
import { loadEnginesFor } from '../../runtime/highs';

beforeAll(() => loadEnginesFor({ mayBeDiscrete: true }));

test.each([
  ['the same model', ''],
  ['a further row', 'let cuts := 1;'],
  ['further variables', 'let n := 52;'],
])(
  'a script keeps an integer point that no search would find again, with %s',
  (_, change) => {
    const text = `param n default 50; param cuts default 0; var x{1..n} binary;
    param a{i in 1..6, j in 1..n} := (i*7919 + j*j*104729 + i*j*j*j*31) mod 97;
    param plan{j in 1..50} := if (j*j*37 + 5*j) mod 11 < 5 then 1 else 0;
    s.t. split{i in 1..6}: sum{j in 1..n} a[i,j]*x[j] = sum{j in 1..50} a[i,j]*plan[j];
    s.t. cut{1..cuts}: sum{j in 1..n} x[j] <= 45;
    fix{j in 1..50} x[j] := plan[j]; solve; unfix x; ${change} solve;
    print solve_result, sum{j in 1..50} abs(x[j] - plan[j]);`;
    expect(runScript(loadModel({ path: 'm.run', text }), { timeLimit: 50 }).output).toMatch(/\nsolved 0\n$/);
  },
  60_000,
);
