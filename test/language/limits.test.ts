import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../core/language/limits';
import { failure, instance, objectiveAt, printed, read } from './run';

const each = (count, text, separator = '') => Array.from({ length: count }, (_, k) => text(k)).join(separator);
const DEEP = 20000;

describe('past a limit', { timeout: 60000 }, () => {
  test.each([
    ['brackets', `print ${'('.repeat(DEEP)}1${')'.repeat(DEEP)};`],
    ['signs', `print ${'-'.repeat(DEEP)}1;`],
    ['powers', `print ${'1^'.repeat(DEEP)}1;`],
    ['unions', `set S := ${'{1} union '.repeat(DEEP)}{1};`],
    ['braces', `set S := ${'{'.repeat(DEEP)};`],
    ['loops', `${'for{1..1} '.repeat(DEEP)} print 1;`],
    ['branches', `${'if 1 then '.repeat(DEEP)} print 1;`],
    ['components', `var x{${each(30, () => '1..1', ',')}};`],
    ['a range', 'var x{1..1e12};'],
    ['a product', 'var x{1..1e4, 1..1e4};'],
    ['variables', 'var x{1..6e6}; var y{1..6e6};'],
    ['an endless set', 'print sum{i in Integers} i;'],
    ['steps', 'var x; minimize f: sum{i in 1..1e6} sum{j in 1..1e6: j < 0} x;'],
    ['a text that doubles', 'param s{i in 0..99} symbolic := if i = 0 then "a" else s[i-1] & s[i-1]; print s[99];'],
    ['a field', 'printf "%999999999d", 1;'],
  ])('%s', (_, text) => {
    expect(failure(text)).toMatch(/^limit «.*limit/s);
  });

  test('errors', () => {
    expect(read('var ;'.repeat(DEEP)).diagnostics.length).toBeLessThanOrEqual(LIMITS.errors + 1);
    expect(read('print x;'.repeat(DEEP)).diagnostics).toHaveLength(LIMITS.errors);
  });
});

describe('within the limits', { timeout: 60000 }, () => {
  test('a sum of 100,000 terms, written out', () => {
    const { problem } = instance(`var x; minimize f: ${each(100000, (k) => (k % 2 ? 'x' : 'x^2'), ' + ')};`);
    expect(objectiveAt(problem, [2])).toBe(300000);
  });

  test('the deepest nesting, at the end of a chain of definitions', () => {
    const depth = LIMITS.nesting - 10;
    const nested = (inner) => `${'abs('.repeat(depth)}${inner}${')'.repeat(depth)}`;
    expect(printed(`param p{i in 0..30} := if i = 0 then 7 else ${nested('p[i-1]')}; print ${nested('p[30]')};`)).toBe(
      '7',
    );
  });

  test('a recurrence that is asked for its last term first', () => {
    expect(printed(`param f{i in 0..${DEEP}} := if i = 0 then 0 else f[i-1] + 1; print f[${DEEP}];`)).toBe(
      String(DEEP),
    );
    expect(failure(`param f{i in 0..${DEEP}} := f[(i + 1) mod ${DEEP}]; print f[0];`)).toMatch(/^circular-definition/);
  });

  test('long chains of declarations', () => {
    expect(printed(`param p0 := 0; ${each(4000, (k) => `param p${k + 1} := p${k} + 1;`)} print p4000;`)).toBe('4000');
    expect(
      printed(
        `param p0{1..2} default 1; ${each(4000, (k) => `param p${k + 1}{i in 1..2: p${k}[i]} default 1;`)} print p4000[1];`,
      ),
    ).toBe('1');
  });

  test('defined variables that share their parts', () => {
    const { problem } = instance(`var y0; ${each(200, (k) => `var y${k + 1} = (y${k} + y${k})/2;`)} minimize f: y200;`);
    expect([...problem.objective.cost]).toEqual([1]);
  });

  test('work that is done once does not count as the pace of a long loop', () => {
    const { lower } = instance(
      'param p{j in 1..100} := sum{k in 1..2e5} j; var x{i in 1..1000, j in 1..100} >= p[j];',
    ).problem;
    expect(lower[99999]).toBe(2e7);
  });

  test('a huge domain with a few values', () => {
    expect(printed('param p{1..1e9, 1..1e9} default 0; print p[5,7], p[7,5]; data; param p := 5 7 1;')).toBe('1 0');
  });
});
