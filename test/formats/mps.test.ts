import { describe, expect, test } from 'vitest';
import { discreteSummary, messages, summary } from './problems';

const mps = (rest, columns = ' x cost 1 c 1\n y cost 1 c 1', type = 'L') =>
  `NAME\nROWS\n N cost\n ${type} c\nCOLUMNS\n${columns}\n${rest}\nENDATA\n`;

describe('the same model', () => {
  test.each(
    Object.entries({
      free: 'NAME m\nOBJSENSE\n MAX\nROWS\n N gain\n L c\nCOLUMNS\n x gain 3 c 1000\nRHS\n rhs c 4\nBOUNDS\n UP b x 9\nENDATA',
      'without indents or names of sets':
        'OBJSENSE MAXIMIZE\nROWS\nN gain\nL c\nCOLUMNS\nx gain 3\nx c 1D3\nRHS\nc 4\nBOUNDS\nUP x 9\nENDATA',
      'with tabs, comments and CRLF':
        '* top\r\nname\r\nobjsense\r\n\tmax\r\nrows\r\n\tn\tgain\r\n\tl\tc $ cap\r\n\r\ncolumns\r\n\tx\tgain\t+3.\tc\t1e+3\r\nrhs\r\n\tRHS\tc\t4\r\nbounds\r\n\tup\tBOUNDS\tx\t9\r\nendata\r\nnotes',
      'with the objective second':
        'OBJSENSE\n MAX\nOBJNAME\n gain\nROWS\n L c\n N gain\nCOLUMNS\n x c 1000 gain 3\nRHS\n r c 4\nBOUNDS\n UP b x 9\nENDATA',
      'fixed, with empty fields': [
        'NAME          M',
        'OBJSENSE',
        '    MAX',
        'ROWS',
        ' N  gain',
        ' L  c',
        'COLUMNS',
        '    x         gain      3',
        '              c         1000',
        'RHS',
        '              c         4',
        'BOUNDS',
        ' UP           x         9',
        'ENDATA',
      ].join('\n'),
    }),
  )('%s', (_, text) => {
    expect(messages('mps', text)).toBe('');
    expect(summary('mps', text)).toEqual({
      sense: 'maximize',
      constant: 0,
      cost: { x: 3 },
      rows: { c: [-Infinity, { x: 1000 }, 4] },
      bounds: { x: [0, 9] },
    });
  });
});

test('a name in the fixed format may hold spaces', () => {
  const text =
    'ROWS\n N  COST\n G  MY ROW\nCOLUMNS\n    MY VAR    COST      1              MY ROW    2\nRHS\n    RHS 1     MY ROW    4\nENDATA';
  expect(summary('mps', text).rows).toEqual({ 'MY ROW': [4, { 'MY VAR': 2 }, Infinity] });
});

test.each([
  ['L', 3, 2, 5],
  ['L', -3, 2, 5],
  ['G', -3, 5, 8],
  ['E', 3, 5, 8],
  ['E', -3, 2, 5],
  ['L', 0, 5, 5],
])('%s with the range %d', (type, range, lower, upper) => {
  expect(summary('mps', mps(`RHS\n r c 5\nRANGES\n r c ${range}`, undefined, type)).rows.c).toEqual([
    lower,
    { x: 1, y: 1 },
    upper,
  ]);
});

test.each([
  ['LO b x -2', -2, Infinity],
  ['UP b x 2', 0, 2],
  ['UP b x -2', -Infinity, -2],
  ['UP b x -2\n LO b x 0', 0, -2],
  ['FX b x 3', 3, 3],
  ['FR b x', -Infinity, Infinity],
  ['MI b x', -Infinity, Infinity],
  ['PL b x', 0, Infinity],
  ['UP b x 1e30', 0, Infinity],
  ['LO b x -Inf', -Infinity, Infinity],
  ['BV b x', 0, 1],
  ['LI b x 2\n UI b x 7', 2, 7],
  ['LO b x 2\n SC b x 7', 0, 7],
])('the bound %j', (lines, lower, upper) => {
  expect(summary('mps', mps(`BOUNDS\n ${lines}`)).bounds.x).toEqual([lower, upper]);
});

test.each([
  'QUADOBJ\n x x 2\n x y 1\n y y 4',
  'QUADOBJ\n x x 2\n y x 1\n y y 4',
  'QMATRIX\n x x 2\n x y 1\n y x 1\n y y 4',
  'QSECTION cost\n x x 2\n x y 1\n y y 4',
])('%j is x² + xy + 2y²', (section) => {
  expect(messages('mps', mps(section))).toBe('');
  expect(summary('mps', mps(section)).cost['²']).toBe(28);
});

test('QCMATRIX is not halved', () => {
  expect(summary('mps', mps('QCMATRIX c\n x x 1\n x y 0.5\n y x 0.5\n y y 2')).rows.c[1]['²']).toBe(28);
});

test("the objective's right side is its constant, negated", () => {
  expect(summary('mps', mps('RHS\n r cost 7')).constant).toBe(-7);
});

test('integer and semi-continuous columns are kept, or relaxed on request', () => {
  const columns = " m 'MARKER' 'INTORG'\n x cost 1\n m 'MARKER' 'INTEND'\n y c 1\n z c 1\n w c 1";
  const text = mps('BOUNDS\n SC b y 5\n LO b y 2\n SI b z 9\n LO b z 3\n SC b w 1\n LO b w 2', columns);
  expect(discreteSummary('mps', text)).toMatchObject({
    integers: ['x', 'z'],
    domains: { y: '0..0 2..5', z: '0..0 3..9' },
  });
  expect(summary('mps', text).bounds).toEqual({ x: [0, 1], y: [0, 5], z: [0, 9], w: [0, 0] });
});

test.each([
  ['CPLEX', 'SOS\n S2 s\n    x 1\n    y 2\n    z 3'],
  ['COIN', 'SOS\n S2 SOS s 1\n    s z:3\n    s x:1\n    y:2'],
  ['Xpress', 'SETS\n S2 s\n    s x 1 y 2\n    s z 3'],
  ['a file without weights', 'SOS\n S2 s\n x\n y\n z'],
])('an ordered set as %s writes it', (_, section) => {
  expect(discreteSummary('mps', mps(section, ' x c 1\n y c 1\n z c 1')).sets).toEqual({ s: 'S2 x:1 y:2 z:3' });
});

test('an ordered set between markers', () => {
  const columns = " S2 s 'MARKER' 'SOSORG'\n x c 1\n y c 1\n z c 1\n e 'MARKER' 'SOSEND'\n w c 1";
  expect(discreteSummary('mps', mps('', columns)).sets).toEqual({ s: 'S2 x:1 y:2 z:3' });
});

test('a row with an indicator is a logical constraint', () => {
  const text = mps('RHS\n r c 4\nRANGES\n r c 3\nBOUNDS\n BV b x\nINDICATORS\n IF c x 0');
  expect(discreteSummary('mps', text).logic).toEqual({ c: '(2 = 0 ==> (5 >= 1 and 5 <= 4))' });
  expect(summary('mps', text).rows).toEqual({});
});

test.each([
  [mps('BOUNDS\n UP b x -2'), /m\.mps:9:2: warning: 'x' has a negative upper bound/],
  [mps('RHS\n a c 1\n b c 2'), /m\.mps:10:2: warning: Only the first RHS set/],
  [mps('', ' x c 1 c 2'), /m\.mps:6:8: warning: This column already has an entry/],
  [mps('', ' x c 1\n y c 1\n x cost 1'), /m\.mps:8:2: warning: The lines of 'x' are not together/],
  [mps('QUADOBJ\n x y 1\n y x 1'), /m\.mps:8:1: warning: QUADOBJ should list one triangle/],
  [mps('', undefined, 'N'), /m\.mps:4:4: warning: 'c' is an N row/],
  [`${mps('')}NAME\nQUADOBJ\n x x 1\nENDATA`, /m\.mps:11:1: warning: This section follows ENDATA/],
  [mps('', ' x d 1'), /m\.mps:6:4: The row 'd' is not declared/],
  [mps('', ' x c 1,5'), /m\.mps:6:6: Expected a number, but found '1,5'/],
  [mps('BOUNDS\n XX b x 1'), /m\.mps:9:2: A bound's type/],
  [mps('INDICATORS\n IF c x 1'), /m\.mps:9:7: .*must be declared binary/],
  [mps('').replace('ENDATA', ''), /without ENDATA/],
  ['shopping list', /m\.mps:1:1: Expected a section/],
])('%j is reported', (text, message) => {
  expect(messages('mps', text)).toMatch(message);
});
