// Proved tuning: twelve prices against four kinds of customer, who each solve a QP.
import { loadModel } from '../core/commands/load';
import { tune } from '../core/commands/tune';
import { report } from './support/report';

const model = loadModel({
  path: 'prices.saddle',
  text: `set J := 1..12; set K := 1..4;
    param worth{k in K, j in J} := 20 + 60*((abs(sin(12.9898*k + 78.233*j))*43758.5453) mod 1);
    param price{J} default 30, >= 0, <= 80;
    var buy{K, J} >= 0, <= 80;
    maximize surplus: sum{k in K, j in J} ((worth[k,j] - price[j])*buy[k,j] - (1 + k*j mod 3)*buy[k,j]^2/2);
    s.t. room{k in K}: sum{j in J} buy[k,j] <= 40 + 15*k;
    tune over price maximize sum{k in K, j in J} (price[j] - 5 - j)*buy[k,j];`,
});

const { proved, seconds } = tune(model, { global: true, timeLimit: 120 });
report({
  measure: 'Twelve prices, proved by tune --global',
  value: proved ? seconds.solve : NaN,
  unit: 's',
  atMost: 10,
});
