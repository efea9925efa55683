import { describe, expect, it } from 'vitest';
import { proveConvex } from '../../core/structure/convexity/prove';
import { UNWATCHED } from '../../core/base/watch';
import { convexityOf, problemOf } from './support';

// x, y and z are free; p, q and r are not negative; a, b and c are at least 0.1; u and v lie in [0, 1].
const DECLARATIONS = `
  var x; var y; var z; var p >= 0; var q >= 0; var r >= 0; var a >= 0.1; var b >= 0.1; var c >= 0.1; var u >= 0, <= 1; var v >= 0, <= 1;
  set I := 1..60; var s{I}; var w{I} >= 0;`;

function lines(text) {
  return text
    .trim()
    .split('\n')
    .map((line) => line.trim());
}

/** A line is a list of statements, in which `min` and `max` open an objective and a bare relation is a constraint. */
function modelText(line) {
  const statements = line.split(';').map((part, k) => {
    const text = part.trim();
    if (/^(var|param) /.test(text)) return text;
    return /^m(in|ax) /.test(text) ? `${text.slice(0, 3)}imize f: ${text.slice(4)}` : `s.t. c${k}: ${text}`;
  });
  return `${DECLARATIONS}\n${statements.join(';\n')};`;
}

const CONVEX = {
  quadratics: `
    min x*x + x*y + y*y
    min (x - y)*(x - y)
    max (x - y)*(y - x)
    min x^2 + 0.2*x*y + 0.01*y^2
    min (x + 1)*(2*x - 3)
    min 0.3*x^2 - 0.1*x^2 - 0.2*x^2 + y^2
    min (x + y)^2 - x*y
    min (x + y)^2 - (x - y)^2 - 4*x*y
    min x^2 + y^2 + z^2 - x*y - y*z - z*x
    min sum{i in I, j in I} min(i, j) * s[i] * s[j]
    min sum{i in I, j in I} (0.1*i) * (0.1*j) * s[i] * s[j]
    min sum{i in I, j in I} cos(i - j) * s[i] * s[j]
    min sum{i in I} s[i]^2 / 60 - (sum{i in I} s[i] / 60)^2
    min sum{i in I} s[i] * (sum{j in I} s[j])
    var t >= 2, <= 2; min t*x^2 + t*y`,
  compositions: `
    min abs(x - 1) + max(x, y^2)
    max min(x, sqrt(p), log(a))
    min exp(x^2 + x*y + y^2)
    min max(x, 0)^2
    min abs(x)^1.5 + abs(y)^3
    min (x^2 + y^2)^2
    min (x^2 + 1)^1.5
    min 2^x + 0.5^y + 10^(x + y)
    min 1/sqrt(a) + 1/log(2 + p)
    min cosh(x - y) + sinh(p) + tan(u)
    max tanh(p) + atan(q) + cos(u) + log10(a)
    max 1 - exp(-x)
    max sqrt(1 - x^2 - y^2)
    max log(1 - x^2)
    min -log(x) - log(1 - x)
    min x^1.5
    min (x/3 - 1)^3; x >= 3
    min abs(x)*abs(x)
    min exp(x)*exp(y)/a
    min a^a
    var t <= -1; max 1/t + t^3`,
  'norms and means': `
    min sqrt(x^2 + 1)
    min sqrt(x*x + y*y)
    min sqrt(x^2 + x*y + y^2)
    min sqrt(x^2 - 2*x + 2)
    min sqrt(sum{i in I} (s[i] - i)^2)
    min sqrt(sum{i in I, j in I} min(i, j) * s[i] * s[j])
    min (abs(x)^3 + abs(y)^3)^(1/3)
    min (x^4 + y^4)^0.25
    min (p^2.5 + q^2.5)^0.4
    min sqrt(1 + exp(x))
    max (p^0.5 + q^0.5)^2
    max (0.3*a^-2 + 0.7*b^-2)^-0.5
    max 1/(1/a + 1/b + 1/c)
    max a*b/(a + b)
    max sqrt(p^2 - x^2 - y^2)
    max sqrt(p*q - x^2)
    min -log(p^2 - x^2 - y^2)`,
  'products of powers': `
    max sqrt(p*q)
    max p^0.3 * q^0.6
    max p^0.3 * q^0.7
    max (p*q*r)^(1/3)
    max prod{i in I} w[i]^(1/60)
    max (prod{i in I} w[i])^(1/60)
    max sqrt((p + 1)*(q + 2*r))
    max sqrt(u*(1 - u))
    min 1/(a*b)
    min 1/(p*q*r)
    min a^-0.5 * b^-2
    min p^3/(a*b)
    min x^4/a^3
    min 1/(u*(1 - u))
    max log(a*b)
    max log(a*b/(a + b))`,
  'logarithms and entropies': `
    min log(1 + exp(x))
    min log(exp(x) + exp(y))
    min log(sum{i in I} i * exp(s[i] - 2*x))
    min log(exp(x) + 2^y + 1/a)
    max log(1/(1 + exp(-x)))
    max log(exp(x)/(exp(x) + exp(y)))
    max log(1 - exp(-a))
    min log(cosh(x))
    min p*log(p)
    min x*log(x)
    min log(p)*p*3 + q*log10(q)
    max -sum{i in I} w[i]*log(w[i]/i)
    min u*log(u) + (1 - u)*log(1 - u)
    min (x + y)*log(x + y)
    min p*(log(p) - 1)
    min a*log(a/b)
    min a*log(a) - a*log(b) - a + b
    min a*(log(a) - log(b))
    max a*log(b/a)
    min (p + 1)*log((p + 1)/(q + 2))
    min (a - b)*log(a/b)
    min sum{i in I} w[i]*(i + log(w[i]/sum{j in I} w[j]))
    min sum{i in I} w[i]*log(w[i]) - (sum{i in I} w[i])*log(sum{i in I} w[i])`,
  perspectives: `
    min x^2/a
    min x*x/p
    min (x^2 + y^2)/a
    min (x^2 + x*y + y^2 + 1)/a
    min (x - y)^2/(a + b)
    min x^2/sqrt(a)
    min a*exp(x/a)
    min (a + 1)*exp((x - y)/(a + 1))
    max a*log(1 + p/a)
    max a*log((a + p)/a)
    min a*log(exp(x/a) + exp(y/a))
    min a*(x/a)^4
    min a*sqrt(1 + (x/a)^2)
    min p*(1 + 0.15*(p/a)^4)`,
  'second derivatives': `
    max p/(1 + p)
    max 3*p/(2 + 5*p) + (q + 1)/(q + 2)
    min u/(1.5 - u)
    min u/(1 - u)
    min u^2/(1 - u)
    min p^2/(1 + p)
    var t >= -2; min t*exp(t)
    var t >= 0, <= 2; max t*exp(-t)
    var t >= 0, <= 3; max sin(t)
    var t >= 1; min t^4 - t^2
    var t >= 1; min t^2*log(t)
    var t >= -1, <= 1; min log(1 + t^2)
    var t >= -0.7, <= 0.7; max exp(-t^2)
    min x^4 + x^3 + x^2
    min x^4 - 4*x^3 + 6*x^2
    min x^2 + sin(x)
    min x^2/2 + cos(x)
    min x^2 - log(1 + x^2)
    min x*atan(x)
    min x^2*exp(x^2)
    min exp(p) - p^2/2
    min exp(a)/a
    min p*log(1 + p)
    max 1/(1 + exp(-p))
    max p/sqrt(1 + p^2)
    min (p + q)*exp(p + q)
    min sum{i in I} w[i]*exp(w[i]/i)
    min x^4 + y^4 + x^2 + y^2 + x*y
    min x^4 + x^2*y^2 + y^4
    min exp(p) + exp(q) + p*q
    min x^2 + y^2 + sin(x + y)
    min u^2 + v^2 + 0.3*u^2*v^2
    min sum{i in I} 3*s[i]^2 + sum{i in 1..59} cos(s[i] - s[i+1])
    min sum{i in I} exp(w[i]) + sum{i in 1..59} 0.5*w[i]*w[i+1]
    min abs(x)*log(1 + abs(x))
    min x^2*abs(x)
    min x^2/(1 + abs(x))
    min p*max(p, 1)
    min (x^2 + y^2)*log(1 + x^2 + y^2)`,
  'implied bounds': `
    min 1/(x - 1); x >= 1.5
    min x^3; x + y >= 1; y <= 0
    min x^3; x >= y; y >= z; z >= 0
    min x^3; x >= y^2
    min x^3; x + y >= 1; x - y >= 0
    min 1/(x + y); x + y >= 1
    min (2*x - 2*y)^3; x >= y
    max cos(x); x^2 + y^2 <= 1
    min x*y; x = 2
    min 1/x; 1/x >= 1`,
  sets: `
    p*q >= 1
    p*y >= 1
    p*q*r >= 8
    p^2*q^3 >= 2
    a*b >= a + b
    p*q + q*r + r*p >= 1
    p*q + p*r >= 1
    x^2 + y^2 <= p^2
    x^2 + y^2 <= z^2; z >= 0
    x^2 + x*y + y^2 <= (p + 1)^2
    x^2 + y^2 <= p^2 + 2*p + 1
    x^2 + y^2 <= p*q
    x^2 + 1 <= 2*p*q
    sum{i in I} s[i]^2 <= p^2
    abs(x)^3 <= p^2*q
    exp(x) <= p*q
    (p + 1)/(q + 2) <= 3
    (x + 1)/(q + 2) = 3
    1 <= (x + y)/(p + q + 1) <= 3
    x/sqrt(y^2 + z^2 + 1) >= 2
    (x^2 + 1)/(p + 1) <= 4
    log(2 + p) <= 2
    log(x + y) = 1
    sqrt(p + q) <= 3
    log(x^2 + y^2 + 1) <= 2
    exp(-x^2 - y^2) >= 0.5
    1/(1 + x^2 + y^2) >= 0.2
    exp(x + y) >= 2
    exp(x + y) = 2
    (x + y)^3 >= 1
    x^3 + x = 2
    x^3 - x >= 6
    (x - y)*exp(x - y) <= 1
    log(a) <= log(b)
    a*exp(-b) <= 1; a <= 0.5
    1/(1 + exp(-x - y)) >= 0.7
    sqrt(abs(x) + abs(y)) <= 2
    max(log(a + b), (x + y)^3) <= 1
    p^2 >= 4
    x^3 <= 2*y^3
    tanh(x^2) <= tanh(y)
    p*q*(4 - p - q) >= 1
    (x + y)*(x - y) >= 1; x + y >= 0
    sin(x) <= 2`,
};

const NOT_CONVEX = {
  objectives: `
    min x*y
    min x^3
    max x^2
    min x^2 + 2.0002*x*y + y^2
    min x^2 + 2.000000001*x*y + y^2
    min 1e8*x^2 - 1e-8*y^2
    min 1e12*(x - y)^2 - 1e-3*y^2
    min 1e18*(x - y)^2 - x*y
    min 1e6*x^2 + 2.1*x*y + 1e-6*y^2
    min x^2 + y^2 + z^2 - 1.1*(x*y + y*z + z*x)
    min sum{i in I} s[i]^2 - 1.01*sum{i in 1..59} s[i]*s[i+1]
    min sum{i in I} s[i]^2/61 - (sum{i in I} s[i]/60)^2
    min (abs(x) - 2)^2
    min abs(x^2 - 1)
    min x*abs(x)
    min x^2 - 1e-3*abs(x - 0.37)
    min p*min(p, 1)
    min min(x, y)
    max max(x, y)
    min abs(x) - abs(x - y)
    max p^0.6 * q^0.6
    max p^0.5 * q^0.501
    min p^1.9/a
    min p/a
    min x^2*y^2
    min x^2/a^2
    min log(1 + x^2)
    min x*exp(x)
    var t >= -2.1; min t*exp(t)
    var t >= 0, <= 7; max sin(t)
    var t >= 0, <= 3.2; max sin(t)
    var t >= 0.4; min t^4 - t^2
    min sqrt(p)
    min sqrt(abs(x))
    min (p^0.5 + q^0.5)^2
    min (x^2 + y^2)^0.4
    max sqrt(x^2 - 2*x + 1)
    min 1/x
    min 1/x^2
    min -log(x^2)
    max sqrt(x*y)
    min exp(x*y)
    min sqrt(x^2 - 1)^2
    min a*log(b)
    min a*log(a*b)
    min a*log(a/b^2)
    min a^b
    min atan2(y, x)
    min 100*(y - x^2)^2 + (1 - x)^2
    min x^2 + 2.1*cos(x)
    min x^2/1000 + exp(-(x - 500)^2)
    var t >= 1e6, <= 2e6; min log(t)
    var t >= 1e-6, <= 2e-6; min sqrt(t)
    min sum{i in I} (s[i]^2 - 1)^2
    var t{1..3000}; min sum{i in 2..3000} (t[i] - t[i-1]^2)^2
    min sum{i in I} w[i]*log(w[i]) + x*y
    param k default -2; max k*log(a) - a`,
  sets: `
    x^2 + y^2 >= 1
    x^2 + y^2 = 1
    x^2 + y^2 = 3
    1 <= x^2 + y^2 <= 4
    x^2 >= 1
    x^2 = 2
    y = x^2
    y = exp(x) + 0.3
    y <= x^2
    p*q <= 1
    p*q = 1
    x*y >= 1
    x*y = 0
    x*y = z
    (x + y)*(x - y) >= 1
    p*q >= r
    p*q >= p + q
    x^2 + y^2 <= z^2
    x/y <= 1
    1/x <= 1
    abs(x) >= 1
    max(x, y) >= 1
    sin(x) >= 0.5
    x^3 - x >= 0
    y >= x^3
    y >= log(a)
    sqrt(p) + sqrt(q) <= 1
    (x - 100)^2 + (y - 200)^2 >= 0.01
    x^2 + 2.01*x*y + y^2 <= 1
    sqrt(x^2 - 1) <= 5
    sum{i in I} s[i]^2 >= 1
    sum{i in I} s[i]^2 = 1
    sum{i in 1..59} s[i]^2 - s[60]^2 <= 1
    x*y + sum{i in I} w[i] <= 7`,
};

describe.each(Object.entries(CONVEX))('proves convex: %s', (_kind, text) => {
  it.each(lines(text))('%s', (line) => {
    expect(convexityOf(modelText(line)).verdict).toBe('convex');
    expect(proveConvex(problemOf(modelText(line)), UNWATCHED)).toMatchObject({ objective: true, sets: true });
  });
});

describe.each(Object.entries(NOT_CONVEX))('finds a witness: %s', (kind, text) => {
  it.each(lines(text))('%s', (line) => {
    expect(convexityOf(modelText(line)).verdict).toBe('nonconvex');
    expect(proveConvex(problemOf(modelText(line)), UNWATCHED)[kind === 'sets' ? 'sets' : 'objective']).toBe(false);
  });
});

describe('the functions of rows', () => {
  it.each([
    ['x^2 + y^2 <= 1', true],
    ['log(a) >= x', true],
    ['p*q >= 1', false],
    ['log(2 + p) <= 2', false],
    ['x^3 <= y; x >= 0', false],
  ])('%s is convex on the declared bounds: %s', (line, expected) => {
    const proved = proveConvex(problemOf(modelText(line)), UNWATCHED);
    expect([proved.sets, proved.rowFunction(0)]).toEqual([true, expected]);
  });
});

it.each(['1e18*(x - y)^2 + cos(y)', '(x + 5e6*y)^2 + (x + 5000001*y)^2 - 0.6*y^2'])(
  'does not prove %s convex, though rounding hides why it is not',
  (formula) => {
    expect(proveConvex(problemOf(modelText(`min ${formula}`)), UNWATCHED).objective).toBe(false);
  },
);
