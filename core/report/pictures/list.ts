// The kinds of picture. A request that names none gets the first that suits it.
import { InputError } from '../../base/diagnostic';
import type { Chart, Shape } from '../../commands/trace';
import type { Block } from '../figure';
import { bars } from './bars';
import { chosen } from './chosen';
import { gantt } from './gantt';
import { grid } from './grid';
import { heatMap } from './heat-map';
import { lines } from './lines';
import { network } from './network';
import type { Companion, Offer, Picture, Request } from './picture';
import { scatter } from './scatter';
import { stacked } from './stacked';

export const PICTURES: readonly Picture[] = [grid, lines, gantt, chosen, stacked, heatMap, bars, network, scatter];

function refusalOf(picture: Picture, request: Request): string | undefined {
  const stray = Object.keys(request.clauses).find((word) => !picture.clauses?.includes(word));
  if (stray) {
    const takers = PICTURES.filter(({ clauses }) => clauses?.includes(stray)).map(({ name }) => `'${name}'`);
    return `'${stray}' goes with ${takers.join(' or ')}, not with '${picture.name}'.`;
  }
  const empty = [request.items, ...Object.values(request.clauses)].flat().find((item) => item?.count === 0);
  if (empty) return `${empty.name} has no entries.`;
  const text = picture === grid ? undefined : request.items.find(({ kind }) => kind === 'text');
  return text ? `${text.name} is text, which only a grid or a table can show.` : picture.refusal(request);
}

function suits(picture: Picture, request: Request): boolean {
  return !refusalOf(picture, request) && picture.suits(request);
}

/** The picture that is named, or else the one that suits. Throws `InputError` with the reason why there is none. */
export function pictureFor(request: Request, named?: Picture): Picture {
  const [word] = Object.keys(request.clauses);
  const areUnlike = request.items.some(({ axes }) => axes.length !== request.items[0].axes.length);
  const likeliest = PICTURES.find(({ clauses }) => clauses?.includes(word)) ?? (areUnlike ? lines : bars);
  const picture = named ?? PICTURES.find((each) => suits(each, request)) ?? likeliest;
  const refusal = refusalOf(picture, request);
  if (refusal) throw new InputError(refusal);
  return picture;
}

export function chartBlocks(chart: Chart): Block[] {
  const { picture, items, plot } = chart;
  const blocks = PICTURES.find(({ name }) => name === picture)?.draw(chart) ?? [];
  return blocks.map((block) => ({ ...block, plot, variable: items.length === 1 ? items[0].name : undefined }));
}

/** The menu beside a variable. The first is the picture that it gets by default. */
export function offersFor(
  name: string,
  { families, parameters }: { families: readonly Shape[]; parameters: readonly Companion[] },
): Offer[] {
  const variable = families.find((each) => each.name === name);
  if (!variable) return [];
  return [
    ...PICTURES.filter((each) => suits(each, { items: [variable], clauses: {} })).map((each) => ({
      label: each.label,
      plot: `${each.name} ${name}`,
    })),
    ...PICTURES.flatMap((each) =>
      (each.completions?.(variable, parameters) ?? []).map(({ label, clause }) => ({
        label: `${each.label} ${label}`,
        plot: `${each.name} ${name} ${clause}`,
      })),
    ),
  ];
}
