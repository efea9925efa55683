import type { Diagnostic, Fix } from '../../../base/diagnostic';
import { getOrInsert } from '../../../base/group';
import type { Span } from '../../../base/source';
import { bodyOf, nonlinearPart, OBJECTIVE, spanOfOwner } from '../../../model/body';
import type { Side } from '../../../model/catalogue';
import { isEmpty } from '../../../numeric/interval-arithmetic';
import type { Problem } from '../../../model/problem';
import { postOrder } from '../../../model/expression/walk';
import { addAttribute } from '../../../base/edits';
import { listed, placeKey, shown } from '../../../base/wording';
import type { Finding } from './findings';
import { partsUnder } from '../forms/form';
import { RegionProver } from '../region-prover';
import type { Region } from '../forms/region';
import { MOST_CANDIDATES } from '../limits';

/** What would make a finding go away. */
export interface Hint {
  readonly text: string;
  readonly related: { readonly span: Span; readonly message: string }[];
  readonly fixes: Fix[];
}

/** Each trial is a whole proof, which is too slow for terms of more nodes than this. */
const MOST_NODES = 2000;
/** The bounds that are tried on one variable, the most natural first. */
const TRIED_BOUNDS: readonly [Side, number][] = [
  ['lower', 0],
  ['lower', 1],
  ['upper', 0],
  ['upper', 1],
  ['lower', 2],
  ['lower', 10],
];

export function boundFix(problem: Problem, variables: readonly number[], side: Side, value: number): Fix[] {
  const attribute = `${side === 'lower' ? '>=' : '<='} ${value}`;
  const edits = variables.map((j) => addAttribute(problem.variables.span(j), attribute));
  if (!edits.every((edit) => edit !== undefined)) return [];
  return [{ title: `Declare ${listed(variables.map((j) => `${declaredName(problem, j)} ${attribute}`))}`, edits }];
}

function declaredName({ variables }: Problem, j: number): string {
  return variables.name(j).replace(/\[.*/s, '');
}

/** All the variables that are declared together with one. */
export function familyOf({ variables }: Problem, j: number): number[] {
  const family = variables.families.find(({ first, count }) => j >= first && j < first + count);
  return family ? Array.from({ length: family.count }, (_, k) => family.first + k) : [j];
}

/** A bound that is not declared, and with which the proof goes through. */
export function missingBoundHint(prover: RegionProver, { owner, terms }: Finding): Hint | undefined {
  const { problem } = prover;
  const forms = terms.length > 0 ? terms.map(([term]) => term) : [prover.formOf(bodyOf(problem, owner))];
  const indices = partsUnder(forms).flatMap((form) => (form.kind === 'variable' ? [form.index] : []));
  const leaders = [...new Map(indices.map((j) => [placeKey(problem.variables.span(j)), j])).values()];
  if (leaders.length > MOST_CANDIDATES || forms.reduce((total, { size }) => total + size, 0) > MOST_NODES)
    return undefined;
  const lacks = (j: number, side: Side): boolean =>
    familyOf(problem, j).every((each) => !Number.isFinite(prover.region[side][each]));
  const trials: [number[], Side, number][] =
    indices.length === 1
      ? TRIED_BOUNDS.map(([side, value]) => [leaders, side, value])
      : [...(leaders.length > 1 ? leaders.map((j) => [j]) : []), leaders.filter((j) => lacks(j, 'lower'))].map(
          (chosen) => [chosen, 'lower', 0],
        );
  for (const [chosen, side, value] of trials) {
    if (chosen.length === 0 || !chosen.every((j) => lacks(j, side))) continue;
    const variables = chosen.flatMap((j) => familyOf(problem, j));
    const region = withBound(prover.region, variables, side, value);
    if (!region || !provesNonempty(new RegionProver(problem, region, prover.algebra.watch), owner)) continue;
    return {
      text: `It is ${wordFor(problem, owner)} if ${listed(chosen.map((j) => `${declaredName(problem, j)} ${side === 'lower' ? '≥' : '≤'} ${value}`))}.`,
      related: chosen.map((j) => ({
        span: problem.variables.span(j),
        message: `'${declaredName(problem, j)}' has no ${side} bound.`,
      })),
      fixes: boundFix(problem, chosen, side, value),
    };
  }
  return undefined;
}

export function wordFor(problem: Problem, owner: number): 'convex' | 'concave' {
  return owner === OBJECTIVE && problem.objective.sense === 'maximize' ? 'concave' : 'convex';
}

function withBound(region: Region, variables: readonly number[], side: Side, value: number): Region | undefined {
  const lower = Float64Array.from(region.lower);
  const upper = Float64Array.from(region.upper);
  for (const j of variables) {
    if (side === 'lower') lower[j] = Math.max(lower[j], value);
    else upper[j] = Math.min(upper[j], value);
    if (!(lower[j] < upper[j]) && region.lower[j] < region.upper[j]) return undefined;
  }
  return { lower, upper, linearRange: region.linearRange };
}

/** A row whose set has become empty is convex, but that helps nobody. */
function provesNonempty(prover: RegionProver, owner: number): boolean {
  if (!prover.proves(owner)) return false;
  const { problem } = prover;
  const { range } = prover.formOf(bodyOf(problem, owner));
  return (
    owner === OBJECTIVE || (!isEmpty(range) && range.lo < problem.rowUpper[owner] && range.hi > problem.rowLower[owner])
  );
}

/** The live parameters in the nonlinear part of the objective or a row. */
function parametersOf(problem: Problem, owner: number): number[] {
  const root = nonlinearPart(problem, owner);
  if (!root || problem.parameters.length === 0) return [];
  const indices = postOrder([root]).flatMap((node) =>
    node.op === 'parameter' && problem.parameters[node.index].value !== 0 ? [node.index] : [],
  );
  return [...new Set(indices)].slice(0, MOST_CANDIDATES);
}

/** A prover with one parameter's sign turned over, and all else as it is. */
function withOppositeSign(prover: RegionProver, index: number): RegionProver {
  const { problem } = prover;
  const parameters = problem.parameters.map((each, k) => (k === index ? { ...each, value: -each.value } : each));
  return new RegionProver({ ...problem, parameters }, prover.region, prover.algebra.watch);
}

/** A parameter with whose other sign the proof goes through. */
export function parameterSignHint(prover: RegionProver, { owner }: Finding): Hint | undefined {
  const { problem } = prover;
  const index = parametersOf(problem, owner).find((each) => provesNonempty(withOppositeSign(prover, each), owner));
  if (index === undefined) return undefined;
  const { name, value, lower, upper, span, valueSpan } = problem.parameters[index];
  const canChange = valueSpan && -value >= lower && -value <= upper;
  return {
    text: `That hangs on the sign of '${name}', which is ${shown(value)}: at ${shown(-value)} it is ${wordFor(problem, owner)}.`,
    related: [{ span, message: `'${name}' is ${shown(value)}.` }],
    fixes: canChange ? [{ title: `Set ${name} to ${-value}`, edits: [{ span: valueSpan, text: String(-value) }] }] : [],
  };
}

/** Notes each parameter that a proof needs to keep its sign, though its declaration lets it change. */
export function signNotes(
  problem: Problem,
  owners: readonly number[],
  proverOf: (owner: number) => RegionProver,
): Diagnostic[] {
  const notes = new Map<number, Diagnostic>();
  const turned = new Map<RegionProver, Map<number, RegionProver>>();
  for (const owner of owners) {
    const used = parametersOf(problem, owner);
    if (used.length === 0) continue;
    const prover = proverOf(owner);
    const provers = getOrInsert(turned, prover, () => new Map());
    for (const index of used) {
      const { name, value, lower, upper, span } = problem.parameters[index];
      if (notes.has(index) || -value < lower || -value > upper) continue;
      if (getOrInsert(provers, index, () => withOppositeSign(prover, index)).proves(owner)) continue;
      const ownerName = owner === OBJECTIVE ? problem.objective.name : problem.rows.name(owner);
      const attribute = value > 0 ? '>= 0' : '<= 0';
      const edit =
        Number.isFinite(value > 0 ? lower : upper) || name.includes('[') ? undefined : addAttribute(span, attribute);
      notes.set(index, {
        severity: 'info',
        code: 'convexity-needs-sign',
        message: `That '${ownerName}' is ${wordFor(problem, owner)} hangs on the sign of '${name}', which is ${shown(value)} but is not declared ${attribute}.`,
        span,
        related: [{ span: spanOfOwner(problem, owner), message: `'${ownerName}' uses '${name}'.` }],
        fixes: edit && [{ title: `Declare ${name} ${attribute}`, edits: [edit] }],
      });
    }
  }
  return [...notes.values()];
}
