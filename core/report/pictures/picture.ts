import type { Chart, Shape } from '../../commands/trace';
import type { Block } from '../figure';

/** An entry of the menu beside a variable. */
export interface Offer {
  readonly label: string;
  /** As `--plot` takes it. */
  readonly plot: string;
}

/** A parameter with subscripts, by the sets of its indices. */
export interface Companion {
  readonly name: string;
  readonly sets: readonly string[];
}

export type Request = Pick<Chart<Shape>, 'items' | 'clauses'>;

/** A kind of picture. All but `draw` see only shapes, so they can be asked before the solve. */
export interface Picture {
  /** The word that asks for it. */
  readonly name: string;
  readonly label: string;
  /** The words that bring in further items, such as `lasting`. */
  readonly clauses?: readonly string[];
  /** Why it cannot be drawn, as a sentence. */
  refusal(request: Request): string | undefined;
  /** Of a request that it does not refuse: whether it reads well. If so it is in the menu, and may be the default. */
  suits(request: Request): boolean;
  /** For the menu: clauses that the model's parameters could fill, each with the words that follow the label. */
  completions?(variable: Shape, parameters: readonly Companion[]): { label: string; clause: string }[];
  draw(chart: Chart): Block[];
}

const COUNTS = ['no index', 'one index', 'two indices', 'three indices'];

/** As "x has two indices". */
export function arityText({ name, axes }: Shape): string {
  return `${name} has ${COUNTS[axes.length] ?? `${axes.length} indices`}`;
}

export function namesOf(items: readonly Shape[]): string {
  return items.map(({ name }) => name).join(', ');
}

/** For the axis of the values. A legend names several items, and the title a formula. */
export function measureOf(items: readonly Shape[]): string {
  return items.length === 1 && !items[0].name.startsWith('{') ? items[0].name : '';
}
