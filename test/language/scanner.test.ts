import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numberOf, scan } from '../../core/language/syntax/scanner';

test('a decimal is read as the nearest float, however many digits it has', () => {
  const decimals = fc.stringMatching(/^(\d{1,12}(\.\d{0,12})?|\.\d{1,17})$/);
  fc.assert(
    fc.property(decimals, (text) => numberOf(text) === Number(text)),
    { seed: 1, numRuns: 5000 },
  );
});

test.each([
  ['<=1', '<='],
  ['<==>', '<==>'],
  ['<== a', '<=='],
  ['=<1', '<='],
  ['==>', '==>'],
  ['=-1', '='],
  ['**2', '^'],
  ['*=', '*'],
  [':=1', ':='],
  [':', ':'],
  ['<<1', '<<'],
  ['<>', '<>'],
  ['/2', '/'],
  ['/* a */', '/*'],
])('%s begins with the sign %s', (text, sign) => {
  expect(scan(text, 0, 'model').text).toBe(sign);
});

test('nothing but blanks is the end', () => {
  expect(['', ' \n'].map((text) => scan(text, 0, 'model').kind)).toEqual(['end', 'end']);
});
