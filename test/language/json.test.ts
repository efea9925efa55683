import { expect, test } from 'vitest';
import { failure, instance, printed } from './run';

const given = (data) => ({ files: { 'd.json': typeof data === 'string' ? data : JSON.stringify(data) } });
const FARES = `set P; set C; param fare{P, C} default 0; data d.json;
  print sum{p in P, c in C} fare[p, c], card(C);`;

test.each([
  ['nested objects', { Ayr: { 1: 1, 2: 4 }, "O'Hare, IL": { 1: 3 } }],
  [
    'rows',
    [
      ['Ayr', 1, 1],
      ['Ayr', 2, 4],
      ["O'Hare, IL", 1, 3],
    ],
  ],
  ['rows under a key, and null for no value', { Ayr: [[2, 8]], "O'Hare, IL": { 1: null } }],
  ['numbers as texts', { Ayr: { '1.0': '8' }, "O'Hare, IL": null }],
])('%s', (_, fare) => {
  expect(printed(FARES, given({ fare, P: ['Ayr', "O'Hare, IL"], C: [1, 2] }))).toBe('8 2');
});

test('a key is a number or a text, as each set holds it', () => {
  const data = { fare: { '007': { 7: 5 }, 7: { 7: 1 } }, P: ['007', '7'], C: [7] };
  expect(printed(`${FARES} print fare['007', 7];`, given(data))).toBe('6 1\n5');
  expect(printed('param n; param w{1..n}; data d.json; print w[2];', given({ w: { 1: 3, 2: 4 }, n: 2 }))).toBe('4');
});

test('tuples, indexed sets, texts, truth values and starts', () => {
  const model = `set A dimen 2; set N{1..2}; param s symbolic; param on binary; var x; data d.json;
    display A, N[2]; print s, on;`;
  const data = { A: [['a', 1]], N: { 1: [], 2: ['u', 'v w'] }, s: '5; "x"', on: true, x: 2.5 };
  expect(printed(model, given(data))).toBe(`set A := (a,1);\nset N[2] := u 'v w';\n5; "x" 1`);
  expect([...instance(model, given(data)).problem.start]).toEqual([2.5]);
});

test('comments, a last comma and a script', () => {
  expect(printed('param a; data d.json; print a;', given('// prices\r\n{ "a": 1e2, }'))).toBe('100');
});

test.each([
  [{ fares: {} }, /^unknown-name «fares» .*Did you mean 'fare'/],
  [{ P: ['a'], C: [1], fare: { a: { 3: 1 } } }, /^out-of-domain «1» There is no fare\[a,3\]/],
  [{ P: ['a'], C: [1], fare: { a: 5 } }, /«5» Expected an object or rows under a, because 'fare' takes 2 subscripts/],
  [{ P: ['a'], C: [1], fare: [1, 2] }, /«1» Expected a row of 2 subscripts and a value for 'fare'/],
  [{ P: ['a'], C: [1], fare: [['a', 1, 2, 3]] }, /«3» Expected the end of a row/],
  [{ P: ['a'], C: [1], fare: { a: { 1: 'n/a' } } }, /Expected a number for fare\[a,1\], but found 'n\/a'/],
  [{ P: 'a' }, /Expected an array of the members of P/],
  [{ P: [['a', 'b']] }, /Expected the end of a member of P/],
  [{ P: ['a', 'a'] }, /^duplicate-value .*a of P is given twice/],
  ['{"P": ["a"], "P": ["b"]}', /The set P is given twice/],
  ['[1]', /Expected an object, with a key for each set/],
  ['{"P": [a]}', /^syntax «a» This is not JSON/],
  ['', /This is not JSON/],
  [`{"P": ${'['.repeat(1e5)}`, /^limit .*depth of brackets/],
])('a fault names its key: %#', (data, message) => {
  expect(failure(FARES, given(data))).toMatch(message);
});
