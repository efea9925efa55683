import type { ScriptHost } from '../../model/script-host';
import type { Interpreter } from '../evaluate/interpreter';
import type { Settings } from '../evaluate/settings';
import { textOfAtom } from '../evaluate/values';
import { inQuotes, numberIn } from '../sets/names';
import type { Expression, Option } from '../syntax/tree';

/** AMPL's seeds are below this. */
const SEEDS = 2 ** 31;

function lineOf(settings: Settings, name: string): string {
  const value = settings.get(name);
  const text = value && /^[\w.+-]+$/.test(value) ? value : inQuotes(value ?? '');
  return `option ${name} ${text};${value === undefined ? ' #not defined' : ''}\n`;
}

function matching(settings: Settings, pattern: string): string[] {
  const parts = pattern.split('*').map((part) => part.replace(/\W/g, '\\$&'));
  return parts.length === 1 ? [pattern] : settings.names.filter((name) => RegExp(`^${parts.join('.*')}$`).test(name));
}

export function compileOption(
  interpreter: Interpreter,
  { settings: given }: Option,
  write: (text: string) => void,
  { isExplicit }: ScriptHost,
): () => undefined {
  const { compile, problems, run } = interpreter;
  const textOf = (node: Expression): (() => string) => {
    const atom = compile.atom(node);
    return () => textOfAtom(atom(), true);
  };
  // A seed of 0 asks for one from the clock. Any other command runs the model many times, and needs it to stay the same.
  const reseed = (value: string): void => {
    const seed = numberIn(value) || (isExplicit ? 1 + (Date.now() % SEEDS) : 1);
    if (!numberIn(value) && isExplicit) write(`option randseed ${seed};\n`);
    run.draws.reseed(seed);
  };
  const actions = given.map(({ owner, name, values }) => {
    const [nameOf, parts] = [textOf(name), values.map(textOf)];
    return () => {
      const [settings, option] = [problems.settingsOf(owner?.text), nameOf()];
      if (parts.length === 0) return matching(settings, option).forEach((each) => write(lineOf(settings, each)));
      const value = parts.map((part) => part()).join('');
      settings.set(option, value);
      if (option === 'randseed') reseed(value);
      if (option === 'ampl_include') run.folders.search(value);
      interpreter.problemChanged();
    };
  });
  return () => void actions.forEach((action) => action());
}
