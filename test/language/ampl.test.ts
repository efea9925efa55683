import { describe, expect, test } from 'vitest';
import { loadModel } from '../../core/commands/load';
import { parse } from '../../core/language/syntax/parse';
import { format } from '../../core/service/format/format';
import { ran, solved } from './script';

const LP = 'var x >= 0, <= 9; maximize f: 3*x; s.t. c: x <= 7;';
const HALF = 'var x integer >= 0; maximize f: x; s.t. c: 2*x <= 5;';
const TWO = 'var a >= 0, <= 4; var b >= 0, <= 4; minimize w: a + 4*b; maximize o: 2*a + 3*b; s.t. r: a + b <= 6;';
const SHORT = 'var x >= 0, <= 3; var y >= 0, <= 4; minimize f: x + y; s.t. need: x + y >= 9; s.t. other: x - y <= 70;';

/** Each case is a script and what it prints. */
function prints(cases) {
  test.each(cases)('%s', (script, text, options) => expect(ran(script, options).text).toBe(text));
}

describe('dialects', () => {
  const report = 'solve; printf "%g %g %g %s", c, -1 mod 24, trunc(4.35, 2), x.status;';
  const [ampl, mathprog] = ['3 -1 4.35 bas', '7 23 4.34 1'];
  test.each([
    ['m.run', '', undefined, ampl],
    ['m.mod', '', undefined, mathprog],
    ['m.mod', 'let x := 1;', undefined, ampl],
    ['m.mod', 'set S ordered := 1..2;', undefined, ampl],
    ['m.mod', 'param n := first(1..2);', undefined, ampl],
    ['m.saddle', 'let x := 1;', undefined, mathprog],
    ['m.saddle', '', 'ampl', ampl],
    ['m.run', '', 'mathprog', mathprog],
  ])('%s with «%s», said to be %s', (path, more, dialect, text) => {
    expect(ran(LP + more + report, { path, dialect }).text).toBe(text);
    expect(solved(LP + more + report, { path, dialect }).output).toBe(text);
  });

  prints([
    [
      'print round(2.675, 2), round(1250, -2), round(-0.4), trunc(-0.29, 2), trunc(1299, -2);',
      '2.67 1200 0 -0.29 1200',
    ],
    ['print round(2.5), round(3.5), round(0.6, 0), round(9.996, 2), round(0.004, 1);', '2 4 1 10 0'],
    ['print 0.1 + 0.2, 1e-7, "w" & 0.1*3;', '0.30000000000000004 1e-07 w0.30000000000000004'],
    ['print 0.1 + 0.2;', '0.3', { path: 'm.saddle' }],
    ['param p{i in 1..3} default i; let {i in 1..3} p[i] := p[4-i]; print {i in 1..3} p[i];', '3 2 1'],
    [
      'param p{i in 1..3} default i; let {i in 1..3} p[i] := p[4-i]; print: {i in 1..3} p[i];',
      '3 2 3',
      { path: 'm.saddle' },
    ],
    ['param p; var x <= p; maximize f: x; solve; printf "%g", f; data; param p := 4; end;', '4', { path: 'm.mod' }],
    ['print {i in 1..2}: i;', '1\n2'],
    ['param a := 3; display a > 2;', 'a > 2 = 1', { path: 'm.saddle' }],
    ['var x >= 2, <= 5; minimize f: x; fix x := 9; solve; print f;', '5'],
    ['var x >= 2, <= 5; minimize f: x; fix x := 9; option project_fixed_vars 0; solve; print f;', '9'],
  ]);
});

describe('options', () => {
  prints([
    [
      `${HALF} problem P: x, f, c; problem Q: x, f, c; option P.relax_integrality 1; solve Q; print x; solve P; print x;`,
      '2\n2.5',
    ],
    [
      `${HALF} option relax_integrality 1; problem P: x, f, c; reset options; solve; print x, $Initial.relax_integrality;`,
      '2 1',
    ],
    [`option relax_integrality 1; param p; reset; ${HALF} solve; print x;`, '2.5'],
    [
      `${HALF} environ E; option relax_integrality 1; environ Initial; problem P environ E: x, f, c; solve; print x;`,
      '2.5',
    ],
    [`${HALF} option solver cplex, cplex_options 'relax'; solve; print x;`, '2.5'],
    [`${HALF} option solver gurobi, cplex_options 'relax'; solve; print x;`, '2'],
    [
      `option a 'x'; option a $a ' y' (1 + 1); option a; option nothing;`,
      "option a 'x y2';\noption nothing ''; #not defined",
    ],
    [
      'option display_width 60; print $display_width, $$display_width; option print_p*;',
      '60 79\noption print_precision 0;',
    ],
    [
      `option print_separator ';', print_round 2; print 1/3, 2; option print_round '', print_precision 2; print 1/3;`,
      '0.33;2.00\n0.33',
    ],
    ['var x; maximize f: x; s.t. c: 3*x <= 1; option solution_precision 2; solve; print x, c;', '0.33 0.33'],
    ['param n := $N + 1; print n;', '8', { variables: { N: '7' } }],
    [
      `${LP} option cplex_options 'poolstub=a'; solve;`,
      "unsupported: Saddle does not support the solver's option 'poolstub'.",
    ],
    ['option solver cplex\nsolve;', "syntax: Expected ';' at the end of the statement."],
  ]);

  test('an unset name gets a warning where the environment is not seen', () => {
    expect(ran('print $HOME;').diagnostics.map(({ code }) => code)).toEqual(['option-unset']);
    expect(ran('print $HOME;', { variables: {} }).diagnostics).toEqual([]);
  });
});

describe('random numbers', () => {
  const distinct = (script) => new Set(ran(script).text.split('\n')).size;
  test.each([
    ['param k default 0; repeat { print sum{1..2} Uniform01(); let k := k + 1; } until k = 3;', 3],
    ['param d{1..2} := Normal01(); for {1..3} { reset data d; print d[2]; print d[2]; }', 3],
    ['param d default Normal01(); for {1..3} { reset data; print d; }', 3],
    ['param d := Uniform01(); for {s in 1..4} { option randseed (1 + s mod 2); reset data d; print d; }', 2],
    ['option randseed 5; print Uniform01(); print Uniform01(); option randseed 5; print Uniform01();', 2],
  ])('%s', (script, count) => expect(distinct(script)).toBe(count));

  test.each([
    ['Gamma(0.5)', 0.5, 0.5],
    ['Gamma(4)', 4, 4],
    ['Beta(2, 6)', 0.25, 1 / 48],
    ['Poisson(3)', 3, 3],
    ['Poisson(200)', 200, 200],
  ])('%s has its mean and variance', (draw, mean, variance) => {
    const script = `param n := 20000; param d{1..n} := ${draw}; param m := sum{i in 1..n} d[i]/n; print m, sum{i in 1..n} (d[i] - m)^2/n;`;
    const [m, v] = ran(script).text.split(' ').map(Number);
    expect(Math.abs(m - mean)).toBeLessThan(4 * Math.sqrt(variance / 20000));
    expect(v / variance).toBeCloseTo(1, 0.7);
  });
});

describe('suffixes', () => {
  const SOS = 'var x{i in 1..3} >= 0, <= 1, suffix ref i; maximize z: 3*x[1] + x[2] + 2*x[3];';
  prints([
    [`${SOS} let {i in 1..3} x[i].sosno := -1; solve; print z;`, '4'],
    [`${SOS} let {i in 1..3} x[i].sosno := 1; option relax_integrality 1; solve; print z;`, '3'],
    [
      `${SHORT} solve; print need.iis, other.iis, x.iis, y.iis, (need.dunbdd > 0), other.dunbdd;`,
      'low non upp upp 1 0',
    ],
    [`${SHORT.replace('minimize', 'maximize')} solve; print (need.dunbdd < 0);`, '1'],
    ['var x >= 0; minimize f: x; s.t. a: x <= -1; solve; print (a.dunbdd < 0);', '1'],
    ['var x >= 0; minimize f: x; s.t. a: 0*x >= 1; solve; print (a.dunbdd > 0);', '1'],
    [
      'var x >= 0; var y; maximize f: x; s.t. a: y = 2*x + 1; solve; print round(y.unbdd/x.unbdd, 6), round(y - 2*x, 6);',
      '2 1',
    ],
    [
      `${TWO} let w.objpriority := 2; let o.objpriority := 1; option mp_options 'multiobj=1'; solve; print o, w;`,
      '0 0',
    ],
    [
      `${TWO} let w.objweight := 1; let o.objweight := 1; option mp_options 'obj:multi=1'; solve; print a, b, o.result;`,
      '4 0 solved',
    ],
    [`${TWO} option cplex_options 'objno=2'; solve; print o, w.result;`, '16 ?'],
    [
      `${LP} let c := 5; print c, c.dinit0, x.status; solve; print c, c.dinit0, f.bestbound, Initial.relmipgap;`,
      '5 5 none\n3 5 21 0',
    ],
    ['var x; s.t. c := 4: x >= 1; s.t. d: x <= 2; data; var d := 6; print c, d;', '4 6'],
    [`${LP} solve; drop c; let x := 8; print c.slack, c.status, _ncons, _sncons;`, '-1 drop 1 0'],
    [
      `${LP} suffix kappa OUT; solve; print f.kappa;`,
      "unsupported: Saddle does not support '.kappa' as the result of a solve.",
    ],
    [
      'var x := 2; s.t. a: x >= 0 complements 2*x >= 1; print a, a.Lslack, a.Rbody, a.Rlb, _cconname[1], _ccon[1];',
      '2 2 4 1 a 2',
    ],
    [`${LP} fix _var[1] := 2; solve; print f; unfix _var[1]; drop _con[1]; solve; print f;`, '6\n27'],
    [`${LP} solve; s.t. back: x <= x.val - 2; solve; print x;`, '5'],
  ]);

  test('a parameter in a suffix or an option rebuilds the model when it moves', () => {
    const text = `param k default 1; param on default 0; ${TWO} let w.objweight := k; option relax_integrality (on);`;
    const { parameters } = loadModel({ path: 'm.mod', text }).instantiate({ liveScalars: true }).problem;
    expect(parameters.map(({ role }) => role)).toEqual(['structural', 'structural']);
  });

  test('priorities and ranges hold under solve too', () => {
    const ranked = `${TWO} let w.objpriority := 1; let o.objpriority := 2; option mp_options 'obj:multi=1';`;
    expect(solved(ranked).variables).toEqual({ a: 2, b: 4 });
    expect(solved(`${LP} solve; print c.down, c.current, c.up;`).output).toBe('0 7 9\n');
  });
});

describe('commands', () => {
  const WELLS = 'var x >= -2, <= 2; minimize f: (x^2 - 1)^2 + 0.3*x;';
  prints([
    [`${WELLS} for {s in {1, -1, 1.5}} { let x := s; solve; print round(x); }`, '1\n-1\n1'],
    [
      'param p default 1; check: p < 2; check; let p := 3; print "a"; check; print "b";',
      'a\ncheck-violated: The check p < 2 fails.',
    ],
    [`${LP} solve; param q; check: q > 0; let q := 1; solve; print "ok";`, 'ok'],
    [`${LP} solve; check: x < 1;`, 'check-violated: The check x < 1 fails.'],
    [`${LP} redeclare s.t. c: x <= 2; solve; print x; delete c; solve; print x;`, '2\n9'],
    [`${LP} purge x; var x <= 1; maximize f: x; solve; print f;`, '1'],
    [`${LP} problem P: x, f; problem; problem Initial; solve > /dev/null; print x, P.result;`, 'problem P;\n7 ?'],
    ['var t; var x <= 1; maximize f: x; let t := Infinity; problem P: x, f; solve; print t;', 'Infinity'],
    ['print 1; include q.run; print 3;', '1\n2', { files: { 'q.run': 'print 2; quit;' } }],
    ['print 1; include q.run; print 3;', '1\n2\n3', { files: { 'q.run': 'print 2; end; print 9;' } }],
    ['param p := 1; print p', '1'],
    ['param p{i in 1..3} := i; printf("%d %d", max({i in 1..3} p[i]), min({i in 1..3} p[i], 0));', '3 0'],
    ['param p{1..2, 1..2, 1..2}; data; param p := [1,:,*] : 1 2 := 1 5 6 2 7 8; print p[1,2,1];', '6'],
    [`${LP} s.t. l: x <= 1 or x >= 6; solve; print l; let x := 3; print l.val, _logcon[1];`, '1\n0 0'],
    [
      `${LP} option expand_precision 2; s.t. d: x/3 <= 1.234; expand f, d;`,
      'maximize f:\n\t3*x;\n\nsubject to d:\n\t0.33*x <= 1.2;',
    ],
    ['var x <= 1, suffix stage 2; maximize f: x; solve; print x.stage;', '2'],
    ['exit 3;', 'script-exit: The script exits with the status 3.'],
    ['{ print 1; } if 1 > 2 then ; else print 2;', '1\n2'],
    ['param 2nd := 4; param 1e := 2; print 2nd + 1e + 1e1, if 1=1then 5;', '16 5'],
    [
      'print gsub("a-b-c", "-", "[&]"), sub("ab12", "([a-z]+)([0-9]+)", "\\2\\1"), match("a{2}", "{2}$"), match("é.x", "\\.");',
      'a[-]b[-]c 12ab 2 2',
    ],
    ['printf "%c%c|%.g|%5.1f\\x41\\101", 65, "bc", 0.1 + 0.2, 2.25;', 'Ab|0.30000000000000004|  2.2AA'],
    ['param p "the price" {1..2}; print alias(p), indexarity(p), card(_PARS);', 'the price 1 1'],
    ['param p{i in 1..2} := i/4; csvdisplay p; _display p;', 'index0,p\n1,0.25\n2,0.5\n_display 1 1 2\n1,0.25\n2,0.5'],
    [
      'set S default {}; set T; for {i in 1..3} { let S := S union {i}; if i = 2 then let T := S; } let T := T union {9}; print S; print T;',
      '1 2 3\n1 2 9',
    ],
    [
      'set S within 1..2 default {}; for {i in 1..3} { let S := S union {i}; print card(S); }',
      '1\n2\nbad-value: S has the member 3, which is not in 1..2.',
    ],
  ]);

  test('a set grows in linear time, and so stays within the limit on steps', () => {
    const script = 'set S within 1..1e6 default {}; for {i in 1..60000} { let S := S union {i}; } print card(S);';
    expect(ran(script).text).toBe('60000');
  });
});

describe('files', () => {
  const files = {
    'a/v.dat': 'param p := 1;',
    'b/v.dat': 'param p := 2',
    'a/m.mod': 'param p; data v.dat;',
    'my data/v 2.dat': 'param p := 3;',
    'rows.txt': 'u 1\ninclude more.txt',
    'more.txt': 'v x;',
    'n.txt': '5 6',
  };
  prints(
    [
      ['param p; data b\\v.dat\nprint p;', '2'],
      ['model a/m.mod; print p;', '1'],
      ['param p; data my data/v 2.dat; print p;', '3'],
      ["param p; option ampl_include 'b'; data v.dat; print p;", '2'],
      ['param p; for {d in {"a", "b"}} { cd (d); reset data; data v.dat; print p; cd ..; }', '1\n2'],
      ['param p; data; include b/v.dat; print p;', '2'],
      ['param q{{"u", "v"}} symbolic; data; param q := include a/../rows.txt\nprint q["v"];', 'x'],
      ['param q{1..2}; read {i in 1..2}: q[i] < n.txt; print q[2];', '6'],
    ].map((each) => [...each, { files }]),
  );

  test('an error in included data names its own file', () => {
    const { diagnostics } = ran('param q{{"u", "v"}}; data; param q := include rows.txt;', { files });
    expect(diagnostics[0]).toMatchObject({ code: 'bad-data', file: 'more.txt', column: 3 });
  });
});

test('the formatter leaves paths and options as they are', () => {
  const text =
    'model ../a-b.mod;\ncd in/x-1;\noption solver ./my-minos;\nprint $HOME > out/a-1.txt;\nsolve >> /tmp/b.log;\n';
  expect(format(parse({ path: 's.run', text }), 'model', '  ')).toEqual([]);
});

describe('display', () => {
  prints([
    [
      'param p{i in 1..4} := i; option display_1col 0, display_width 15; display p;',
      'p [*] :=\n1   1   3   3\n2   2   4   4\n;',
    ],
    [
      'param p{i in 1..2, j in 1..2, k in 1..3} := (i - 1) * j * (k - 1); option display_1col 0, omit_zero_rows 1, omit_zero_cols 1; display p;',
      'p [2,*,*] (tr)\n:   1   2 :=\n2   1   2\n3   2   4\n;',
    ],
    ['param p := 1250; option display_round -2; display p;', 'p = 1200'],
    ['param n := 7; display {i in 1..2} i^2, n;', 'i^2 [*] :=\n1   1\n2   4\n;\n\nn = 7'],
  ]);
});

describe('numbers take an exponent where that is shorter', () => {
  prints([
    ['print 99999, 100000, 120000, 1200000, 12000000, -3e6, 1e15;', '99999 1e+05 120000 1200000 1.2e+07 -3e+06 1e+15'],
    ['param p := 2e5; display p; printf "%s %.g %g %d", p, p, p, p;', 'p = 2e+05\n\n2e+05 2e+05 200000 200000'],
    ['print 100000;', '100000', { dialect: 'mathprog' }],
  ]);
});

describe('classes of characters', () => {
  prints([
    ['print gsub("a1 b]", "[[:digit:][:space:]]", "-"), match("ab_", "[^[:alpha:]]");', 'a--b] 3'],
    ['print match(gsub(sprintf("%80s!", ""), " ", "a"), "^(a+)+$"), match("aab", "(a|a)*b");', '0 1'],
    ['print match("a", "[[:digt:]]");', "undefined-value: '[[:digt:]]' is no regular expression."],
  ]);
});

describe('generic names', () => {
  prints([
    ['var x; var y; var z; minimize f: x^2 + z; s.t. c: x*y >= 1; print _snnlobjs, _snnlv;', '1 2'],
    ['var x; var y; s.t. a: x >= 0 complements y >= 0; print _snlcc, _snnlcc;', '1 0'],
    ['environ quiet; print {e in _ENVS} e, card(_FUNCS);', 'Initial quiet 0'],
  ]);
  test('one that has no meaning here is refused by name', () => {
    expect(ran(`${LP} print _scvar[1];`).text).toMatch(/^unsupported: Saddle does not support _scvar\./);
  });
});

describe('nothing rests on a command that is skipped', () => {
  const files = { 'w.dat': 'param w := 3;', 'w.run': 'let w := 3;', 'w.txt': '3' };
  const after = (commands) => ran(`param w; ${commands} print w;`, { files }).text;
  test.each([
    "shell 'python make.py'; data w.dat;",
    'shell ("make " & 2); read w < w.txt;',
    "shell 'make'; include w.run;",
    "for {i in 1..2} { commands w.run; shell 'make'; }",
    "shell 'echo 4 > w.txt'; read w < w.txt;",
    "shell 'date' > w.txt; read w < w.txt;",
  ])('%s', (commands) => expect(after(commands)).toMatch(/^unreadable-file: .* could depend on the shell command/));

  test('nor in a model that is solved', () => {
    const model = 'param w; var x >= w; minimize f: x;';
    expect(() => solved(`${model} shell 'make'; data w.dat;`, { files })).toThrow(/could depend on the shell command/);
    expect(solved(`${model} solve; shell 'plot'; data; param w := 2;`).objective).toBeCloseTo(2);
  });

  test.each(['remove w.txt;', "shell 'rm -f other ./w.txt';"])('%s', (command) =>
    expect(after(`${command} read w < w.txt;`)).toMatch(/the script has removed it/),
  );

  test.each([
    "shell 'cls'; shell 'mkdir out'; shell 'date >> log'; remove old.txt; data w.dat;",
    "data w.dat; shell 'python plot.py';",
  ])('%s', (commands) => expect(after(commands)).toBe('3'));
});

test("a solver's option that takes effect is not said to be ignored", () => {
  const codes = (options) => solved(`${HALF} option cplex_options '${options}';`).diagnostics.map(({ code }) => code);
  expect([codes('relax'), codes('mipgap=0.1')]).toEqual([[], ['option-ignored']]);
});
