import { describe, expect, test } from 'vitest';
import { failure, printed } from './run';

const WEEK = 'set W ordered := {"mon", "tue", "wed"}; set C circular := 1..4;';

describe('values', () => {
  test.each([
    ['-2^2', '-4'],
    ['2^3^2', '512'],
    ['2**-1', '0.5'],
    ['1 - 2 - 3', '-4'],
    ['12/4/3', '1'],
    ['0.1 + 0.2', '0.3'],
    ['1.5d2 + .5 + 1.', '151.5'],
    ['7 div 2, -7 div 2', '3 -3'],
    ['7 mod 3, -7 mod 3, 7 mod -3, 7 mod 0', '1 2 -2 7'],
    ['5 less 3, 3 less 5', '2 0'],
    ['sum{i in 1..3} i + 1', '7'],
    ['sum{i in 1..3} i * 2', '12'],
    ['prod{i in 1..4} i', '24'],
    ['sum{i in {}} 1', '0'],
    ['min{i in 2..4} i, max{i in 2..4} -i, min(3, 1, 2)', '2 -2 1'],
    ['min{i in 1..0} i', 'Infinity'],
    ['count{i in 1..9} (i mod 2 = 1)', '5'],
    ['if 1 < 2 then 3 else 4', '3'],
    ['if 1 > 2 then 3', '0'],
    ['if "a" < "b" and not 1 = "1" then "yes"', 'yes'],
    ['(forall{i in 1..3} i < 4), (exists{i in 1..3} i > 3)', '1 0'],
    ['(1 = 1 or 1/0 = 1)', '1'],
    [
      'floor(-1.5), ceil(-1.5), round(2.5), round(1234.567, 1), round(1250, -2), trunc(-2.79, 1), precision(1234.5, 2)',
      '-2 -1 3 1234.6 1300 -2.7 1200',
    ],
    ['4*atan(1), atan(1, -1) / atan2(1, 1), abs(-2), log10(1000), exp(0)', '3.14159265358979 3 2 3 1'],
    ['"a" & 1 & "b", length("año"), substr("saddle", 2, 3), substr("saddle", 4)', 'a1b 3 add dle'],
    ['num("12") + 1, num0("7 up"), "3" * 2, char(65), ichar("A"), sprintf("%03d", 7)', '13 7 6 A 65 007'],
    ['time2str(str2time("07/14/98 13:47", "%m/%d/%y %H:%M"), "%FT%TZ %a %j %V")', '1998-07-14T13:47:00Z Tue 195 29'],
    [
      'first(W), last(W), member(2, W), card(W), ord("wed", W), ord0("sun", W), arity(W cross W)',
      'mon wed tue 3 3 0 2',
    ],
    [
      'next("mon", W, 2), prev("tue", W), nextw("wed", W), prevw("mon", W), next(4, C), prev(1, C)',
      'wed mon mon wed 1 4',
    ],
    ['{w in W: ord(w) > 1} prev(w)', 'mon tue'],
  ])('%s', (expression, value) => {
    expect(printed(`${WEEK} print: ${expression};`)).toBe(value);
  });

  test.each([
    ['1/0', 'undefined-value «1/0» This divides by zero.'],
    ['log(0)', 'undefined-value «log(0)» log(0) is not finite.'],
    ['sqrt(-1)', 'undefined-value «sqrt(-1)» sqrt(-1) has no value.'],
    ['(-8)^0.5', 'undefined-value «(-8)^0.5» (-8) ^ 0.5 has no value.'],
    ['1e200 * 1e200', 'undefined-value «1e200 * 1e200» 1e+200 * 1e+200 is not finite.'],
    ['"a" + 1', `undefined-value «"a"» Expected a number, but this is the text 'a'.`],
    ['next("wed", W)', 'undefined-value «next("wed", W)» W has no such member after wed.'],
    ['first(1..0)', 'undefined-value «first(1..0)» 1..0 is empty.'],
  ])('%s has no value', (expression, message) => {
    expect(failure(`${WEEK} print ${expression};`)).toBe(message);
  });

  test('random numbers are the same in every run, and have the right distribution', () => {
    const model =
      'param u{1..4000} := Uniform(2, 4); param z{1..4000} := Normal01(); print sum{i in 1..4000} u[i]/4000, sum{i in 1..4000} z[i]^2/4000;';
    const [mean, variance] = printed(model).split(' ').map(Number);
    expect(mean).toBeCloseTo(3, 1);
    expect(variance).toBeCloseTo(1, 1);
    expect(printed(model)).toBe(`${mean} ${variance}`);
  });
});

describe('sets', () => {
  test.each([
    ['1..7 by 3', '1 4 7'],
    ['3..1', ''],
    ['3..1 by -1', '3 2 1'],
    ['0..1 by 0.5', '0 0.5 1'],
    ['{3, 1, 3}', '3 1'],
    ['{1, "1"}', "1 '1'"],
    ['{1, 2} union {2, 3}', '1 2 3'],
    ['{3, 2, 1} inter {1, 2}', '2 1'],
    ['1..3 diff {2}', '1 3'],
    ['{1, 2} symdiff {2, 3}', '1 3'],
    ['{} union {1}', '1'],
    ['{1} diff {}', '1'],
    ['{1} inter {}', ''],
    ['1..2 cross {"a"}', '(1,a) (2,a)'],
    ['{1..2, 5, 6}', '(1,5) (1,6) (2,5) (2,6)'],
    ['{i in 1..3, j in i..3: i + j = 4}', '(1,3) (2,2)'],
    ['setof{i in 1..4} i mod 2', '1 0'],
    ['setof{i in 1..2} (i, i^2)', '(1,1) (2,4)'],
    ['{(2, j) in {(1,5), (2,6), (2,7)}}', '6 7'],
    ['union{i in 1..2} {i, i + 1}', '1 2 3'],
    ['inter{i in 1..2} (i..3)', '2 3'],
    ['if 1 > 2 then {1} else {2}', '2'],
    ['{i in 0..3: i in interval(0, 2]}', '1 2'],
    ['Integers inter {1, 1.5}', '1'],
    ['{i in 0..3: i in [1, 3) or i in (2, 3]}', '1 2 3'],
    ['{card {i in 1..3: i > 1}}', '2'],
    ['{i in 1..3: {i} within 2..9 and i not in {3}}', '2'],
    ['{i in 1..1e12: i in {5, 3}}', '3 5'],
  ])('%s', (expression, members) => {
    expect(printed(`set S := ${expression}; display S;`)).toBe(`set S :=${members && ` ${members}`};`);
  });

  test('indexed and recursive sets', () => {
    expect(printed('set S{i in 0..2} := if i = 0 then {0} else S[i-1] union {i}; display S[2];')).toBe(
      'set S[2] := 0 1 2;',
    );
  });

  test('a set may take the order of another', () => {
    expect(
      printed('set A ordered by reversed 1..9 := {2, 7, 4}; set B ordered by ASCII := {"b", "a"}; print A, B;'),
    ).toBe('7 4 2 a b');
  });
});

describe('printf', () => {
  test.each([
    ['"%d %i %5d|%-5d|%05d %+d"', '1.6, -2, 3, 4, -5, 6', '2 -2     3|4    |-0005 +6'],
    ['"%.2f %.0f %.0f %8.3f %.1f"', '0.125, 0.5, 1.5, -1/3, 1e21', '0.12 0 2   -0.333 1000000000000000000000.0'],
    [
      '"%g %g %g %g %.3g %G %#g"',
      '100000, 1e6, 0.0001, 0.00001234, 999.9, 1e-10, 2',
      '100000 1e+06 0.0001 1.234e-05 1e+03 1E-10 2.00000',
    ],
    ['"%e %.0e %.1E"', '1234.5, 25, 0', '1.234500e+03 2e+01 0.0E+00'],
    ['"%s|%5s|%-5s|%.2s|%s|%q"', '"a", "é", "c", "long", 1/3, "a b"', "a|    é|c    |lo|0.333333333333333|'a b'"],
    ['"%*.*f%%\\t%x"', '6, 2, 3, 255', '  3.00%\tff'],
    ['"<%d>"', '1..3', '<1><2><3>'],
  ])('%s', (format, values, text) => {
    expect(printed(`printf ${format}, ${values};`)).toBe(text);
  });

  test('a format that does not fit its values says why', () => {
    expect(failure('printf "%d %d", 1;')).toContain('This format is given 1 value, but needs more.');
    expect(failure('printf "%d", "a";')).toContain("is given the text 'a'. Use %s.");
    expect(failure('printf "up 5%!";')).toContain('%% for a per cent sign');
  });
});
