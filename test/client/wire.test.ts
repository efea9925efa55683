import { expect, test } from 'vitest';
import { pack, unpack } from '../../client/wire';

test('numbers that JSON lacks survive it', () => {
  const message = { bounds: [-Infinity, 0, Infinity], nested: { gap: NaN, name: 'Infinity', none: null } };
  expect(unpack(JSON.parse(JSON.stringify(pack(message))))).toEqual(message);
});

test('typed arrays are left for VS Code to carry', () => {
  const values = Float64Array.of(NaN, 1);
  expect(unpack(pack({ values })).values).toBe(values);
});

test('a parameter named like the marker stays a parameter', () => {
  expect(unpack(pack({ parameters: { $number: 2 } }))).toEqual({ parameters: { $number: 2 } });
});

test.each(['x', 'line\nbreak', ''])('a long list that holds %j comes back whole', (odd) => {
  const names = [...Array.from({ length: 2000 }, (_, k) => `x[${k}]`), odd];
  expect(unpack(JSON.parse(JSON.stringify(pack({ names }))))).toEqual({ names });
});

test('a long run of consecutive numbers travels as its ends, and any other list as it is', () => {
  const hours = Float64Array.from({ length: 5000 }, (_, k) => k - 7);
  expect(JSON.stringify(pack({ hours })).length).toBeLessThan(50);
  for (const values of [hours, hours.with(4999, 0), hours.with(7, -0), hours.map(() => Infinity), hours.map(() => NaN)])
    expect(unpack(pack({ values })).values).toEqual(values);
});
