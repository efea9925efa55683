import type { Span } from '../../base/source';
import type { SolveOutcome } from '../../model/script-host';
import type { Entity } from '../resolve/symbols';
import { numberIn } from '../sets/names';
import { type Atom, memberAt, type Tuple } from '../sets/set';
import { type Interpreter } from './interpreter';
import type { Block } from './stores/solved';
import { lastStartingBy } from './stores/variable';

const RESULT_NUMBERS: Record<SolveOutcome['result'], number> = {
  solved: 0,
  infeasible: 200,
  unbounded: 300,
  limit: 400,
  failure: 500,
};

/** A predefined name that tells of the last solve, of time, or of an option. */
export function solveFact({ results: { outcome, totalSeconds }, settings }: Interpreter, name: string): Atom {
  if (name.startsWith('$')) {
    const text = settings.get(name.slice(1)) ?? '';
    return numberIn(text) ?? text;
  }
  if (name === 'solve_result') return outcome?.result ?? '?';
  if (name === 'solve_message') return outcome?.message ?? '';
  if (name === 'solve_result_num') return outcome ? RESULT_NUMBERS[outcome.result] : -1;
  if (name === 'solve_exitcode') return outcome ? 0 : -1;
  if (name.endsWith('system_time')) return 0;
  if (name.startsWith('_ampl')) return performance.now() / 1000 - totalSeconds;
  return name.startsWith('_total') ? totalSeconds : (outcome?.seconds ?? 0);
}

/** What a name such as `_nvars` or `_conname` counts or lists. */
export function listedKind(name: string): 'var' | 'con' | 'obj' | undefined {
  return /^_s?n?(var|con|obj)/.exec(name)?.[1] as ReturnType<typeof listedKind>;
}

export interface NumberedEntries {
  readonly count: number;
  at(index: number): { entity: Entity; tuple: Tuple };
}

export function numberedEntries(interpreter: Interpreter, kind: 'var' | 'con' | 'obj', span: Span): NumberedEntries {
  let count = 0;
  const blockOf = (entity: Entity): Block => {
    const { members } = interpreter.store(entity).domain;
    return { entity, members, first: (count += members.size) - members.size };
  };
  const isListed = (entity: Entity): boolean =>
    kind === 'var' ? entity.kind === 'var' && !entity.isDefined : entity.kind === 'objective';
  const expansion = kind === 'con' ? interpreter.results.expansion(span) : undefined;
  const blocks = expansion ? [...expansion.rows.values()] : interpreter.entities.filter(isListed).map(blockOf);
  return {
    count: expansion?.problem.rows.count ?? count,
    at(index) {
      const { entity, members, first } = lastStartingBy(blocks, index);
      return { entity, tuple: memberAt(members, index - first) };
    },
  };
}
