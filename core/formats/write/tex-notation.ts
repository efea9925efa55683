// How names, numbers and functions are typeset. No character of a user's text reaches TeX as a command.

const GREEK = new Map(
  [...'αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ'].map((letter, k) => [
    letter,
    (
      'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega ' +
      'Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega'
    ).split(' ')[k],
  ]),
);
const GREEK_NAMES = new Set(GREEK.values());
const ESCAPES = new Map([
  ['\\', '\\textbackslash{}'],
  ['~', '\\textasciitilde{}'],
  ['^', '\\textasciicircum{}'],
  ['|', '\\textbar{}'],
  ['<', '\\textless{}'],
  ['>', '\\textgreater{}'],
]);
const OPERATORS = new Map(
  Object.entries({
    log10: '\\log_{10}',
    asin: '\\arcsin',
    acos: '\\arccos',
    atan: '\\arctan',
    ...Object.fromEntries(
      ['exp', 'log', 'sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh', 'min', 'max'].map((name) => [name, `\\${name}`]),
    ),
  }),
);
const FENCES = new Map([
  ['abs', ['|', '|']],
  ['card', ['|', '|']],
  ['floor', ['\\lfloor ', '\\rfloor ']],
  ['ceil', ['\\lceil ', '\\rceil ']],
]);

export function texText(text: string, command = 'text'): string {
  const escaped = text
    .replace(/\p{Cc}/gu, ' ')
    .replace(/[\\~^|<>&%$#_{}]/g, (sign) => ESCAPES.get(sign) ?? `\\${sign}`);
  return `\\${command}{${escaped}}`;
}

/** `x1` is x₁, and `alpha` is α. The subscripts are TeX already. */
export function texName(name: string, subscripts: readonly string[] = []): string {
  const [, letters = '', digits] = (subscripts.length > 0 ? /^(\p{L}+)$/u : /^(\p{L}+)(\d*)$/u).exec(name) ?? [];
  const greek = GREEK.get(letters) ?? (GREEK_NAMES.has(letters) ? letters : undefined);
  const symbol = greek ? `{\\${greek}}` : /^[a-z]$/i.test(letters) ? letters : undefined;
  const indices = symbol && digits ? [digits] : subscripts;
  return (symbol ?? texText(name, 'textit')) + (indices.length > 0 ? `_{${indices.join(',')}}` : '');
}

export function texNumber(value: number): string {
  if (!Number.isFinite(value)) return value < 0 ? '-\\infty' : '\\infty';
  return String(value)
    .replace(/e\+?(-?\d+)/, ' \\cdot 10^{$1}')
    .replace(/^(-?)1 \\cdot /, '$1');
}

export function texBracket(text: string): string {
  return /\\(frac|sum|prod|sqrt|begin|left)/.test(text) ? `\\left(${text}\\right)` : `(${text})`;
}

export function texTimes(left: string, right: string): string {
  return /^([\d.]|\\frac)/.test(right) ? `${left} \\cdot ${right}` : `${left}\\,${right}`;
}

export function texCall(name: string, args: readonly string[]): string {
  const inside = args.join(', ');
  const fence = FENCES.get(name);
  if (fence) return `\\left${fence[0]}${inside}\\right${fence[1]}`;
  return name === 'sqrt' ? `\\sqrt{${inside}}` : (OPERATORS.get(name) ?? texText(name)) + texBracket(inside);
}
