import { seededRandom } from '../../core/base/random';
import { loadModel } from '../../core/commands/load';

export const modelOf = (text, files = {}) =>
  loadModel({ path: 'm.saddle', text }, [], (path) => {
    if (!(path in files)) throw new Error(`${path} is missing.`);
    return { path, text: files[path] };
  });

/** Whole numbers from `from` to `to`. */
export function dice(seed) {
  const random = seededRandom(seed);
  return (from, to) => from + Math.floor(random() * (to - from + 1));
}

export const range = (count) => Array.from({ length: count }, (_, k) => k);

export const WORKSHOP = `param price default 20; param avail default 40, >= 0;
  set P := {"stool", "bench"};
  param hours{p in P} := if p = "stool" then 2 else 5;
  param most{p in P} := if p = "stool" then 10 else 8;
  var make{p in P} >= 0, <= most[p];
  maximize profit: 12*make["stool"] + price*make["bench"];
  s.t. labour: sum{p in P} hours[p]*make[p] <= avail;`;

export const POWER = `var coal >= 0, <= 80; var gas >= 0, <= 80; var wind >= 0, <= 30; var hydro >= 0, <= 100;
  minimize cost: 20*coal + 40*gas + 50*wind + 90*hydro;
  minimize smoke: coal + 0.4*gas;
  s.t. need: coal + gas + wind + hydro = 100;`;
