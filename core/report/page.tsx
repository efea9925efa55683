import { createContext, type VNode } from 'preact';
import { useContext } from 'preact/hooks';
import { renderToString } from 'preact-render-to-string';
import { groupBy } from '../base/group';
import { indices } from '../base/sequences';
import type { Result } from '../workbench/answer';
import { CellText, tailRoom } from './cell';
import { type Block, type Palette, PRINT_PALETTE } from './figure';
import { DARK_PALETTE, THEME_PALETTE } from './theme';
import { drawnColumns } from './columns';
import { counted } from './numbers';
import { factsOf } from './facts';
import { gapText } from './gap';
import { STILL_FIGURE_STYLE, StillFigure } from './still-figure';
import { cautions, objectiveText, statusText } from './summary';
import type { Table } from './table';

export interface Chapter {
  /** Of its element. No two in a page are alike. */
  readonly id: string;
  readonly title: string;
  readonly note?: string;
  /** Each of its blocks opens on a click. */
  readonly isFolded?: boolean;
  readonly blocks: readonly Block[];
}

/** A browser takes seconds over a longer table. */
const MOST_ROWS = { still: 5000, live: 300 };
/** A folded table that cannot be whole is only a sample, and would else be most of the page's bytes. */
const SAMPLE_ROWS = 500;
const MostRows = createContext(MOST_ROWS.still);
const { ink, muted, grid, paper, red, blue, yellow } = THEME_PALETTE;

const variablesOf = (palette: Palette): string =>
  Object.entries(palette)
    .map(([tone, colour]) => `--${tone}: ${colour};`)
    .join(' ');

const STYLE = `
:root { ${variablesOf(PRINT_PALETTE)} --shade: color-mix(in srgb, ${ink} 4%, ${paper}); }
@media screen and (prefers-color-scheme: dark) { :root { color-scheme: dark; ${variablesOf(DARK_PALETTE)} } }
body { max-width: 960px; margin: 32px auto; padding: 0 20px; color: ${ink}; background: ${paper}; font: 14px/1.5 system-ui, sans-serif; font-variant-numeric: tabular-nums; }
h1 { margin: 0; font-size: 24px; overflow-wrap: anywhere; }
h2 { margin: 36px 0 0; border-bottom: 1px solid ${grid}; font-size: 19px; }
h3 { margin: 22px 0 0; font-size: 14px; }
p { margin: 2px 0 8px; }
summary { margin-top: 10px; cursor: pointer; }
summary h3 { display: inline; }
nav { display: flex; flex-wrap: wrap; gap: 0 14px; }
a { color: ${blue}; }
svg { max-width: 100%; height: auto; }
pre { padding: 10px; overflow: auto; background: var(--shade); font-size: 12px; }
pre.prose { margin: 0; padding: 0; background: none; font: inherit; white-space: pre-wrap; }
table { border-spacing: 0; }
th, td { padding: 1px 10px; text-align: right; white-space: nowrap; }
th { position: sticky; top: 0; border-bottom: 1px solid ${muted}; background: ${paper}; }
tr:nth-child(even) td { background: var(--shade); }
.frame { max-height: 640px; overflow: auto; }
header .caption span { display: inline-block; white-space: pre; }
.verdict { font-size: 18px; }
.caption, .unsettled { color: ${muted}; }
.caution { padding: 6px 10px; border-left: 3px solid ${yellow}; background: color-mix(in srgb, ${yellow} 10%, ${paper}); }
.text, .long { text-align: left; }
td.text { white-space: normal; }
td.text:first-child { min-width: 6em; }
.sliders { position: sticky; top: 0; z-index: 1; display: grid; grid-template-columns: max-content 1fr 8em; gap: 2px 12px; max-height: 30vh; padding: 8px 0; overflow: auto; border-bottom: 1px solid ${grid}; background: ${paper}; }
td.digits, td.long { font: 12px ui-monospace, monospace; }
.tail { display: inline-block; text-align: left; }
.active td:first-child { font-weight: 600; }
.fault .text { color: ${red}; }
${STILL_FIGURE_STYLE}
@media print { .frame { max-height: none; overflow: visible; } nav, details:not([open]), .folded:not(:has([open])) { display: none; } svg { break-inside: avoid; } h2, h3, .caption { break-after: avoid; } }
`;

/** The first rows of each name, so that a long table still has some of every variable. */
function rowsToShow({ count, columns, entity }: Table, most: number): number[] {
  if (count <= most || !entity) return indices(Math.min(count, most));
  const families = groupBy(indices(count), (row) => String(columns[0].value(row)).split('[')[0]);
  const indexed = families.filter(({ length }) => length > 1).length;
  return families.flatMap((rows) => rows.slice(0, Math.ceil(most / Math.max(1, indexed))));
}

function PlainTable({ table, isFolded }: { table: Table; isFolded?: boolean }): VNode {
  const {
    table: { columns, count },
    rest,
  } = drawnColumns(table);
  const most = useContext(MostRows);
  const rows = rowsToShow(table, isFolded && count > most ? Math.min(most, SAMPLE_ROWS) : most);
  const rooms = columns.map((column) => tailRoom(column, rows));
  return (
    <>
      <div class="frame" tabIndex={0}>
        <table>
          <thead>
            <tr>
              {columns.map(({ label, kind, hint }) => (
                <th scope="col" class={kind} title={hint}>
                  {label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr class={table.emphasis?.(row)}>
                {columns.map((column, c) => (
                  <td class={column.kind}>
                    <CellText column={column} row={row} room={rooms[c]} />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rest && <p class="caption">{rest}</p>}
      {count > rows.length && (
        <p class="caption">
          {counted(count - rows.length, 'more row')} left out, from the end of each long list. A workbook or a CSV
          export holds them all.
        </p>
      )}
    </>
  );
}

function BlockBody({ block, isFolded }: { block: Block; isFolded?: boolean }): VNode {
  return (
    <>
      <p class="caption">{block.caption}</p>
      {block.kind === 'table' ? (
        <PlainTable table={block} isFolded={isFolded} />
      ) : block.kind === 'figure' ? (
        <StillFigure figure={block} palette={THEME_PALETTE} />
      ) : (
        <pre tabIndex={0} class={block.isProse ? 'prose' : undefined}>
          {block.text}
        </pre>
      )}
    </>
  );
}

/** What makes a report live: a script, the text that it reads, and the hash by which the page's policy knows the script. */
export interface Live {
  readonly script: string;
  readonly hash: string;
  readonly payload: string;
}

function Verdict({ result }: { result: Result }): VNode {
  const { conflict, warnings } = result.answer;
  const notes = [
    cautions(result).join(' '),
    conflict.length > 0 && `In conflict: ${conflict.join(', ')}`,
    ...warnings,
  ].filter(Boolean);
  return (
    <>
      <p class="verdict">
        <b>{statusText(result.answer)}</b> {[objectiveText(result), gapText(result)].filter(Boolean).join(', ')}
      </p>
      <p class="caption">
        {factsOf(result).map(({ text, hint }, k) => (
          <span title={hint}>
            {k > 0 && ' · '}
            {text}
          </span>
        ))}
      </p>
      {notes.map((note) => (
        <p class="caution">{note}</p>
      ))}
    </>
  );
}

function ChapterBody({ chapter: { title, note, blocks, isFolded } }: { chapter: Chapter }): VNode {
  return (
    <>
      <h2>{title}</h2>
      {note && <p class="caution">{note}</p>}
      {blocks.map((block) =>
        isFolded ? (
          <details data-title={block.title}>
            <summary>
              <h3>{block.title}</h3>
            </summary>
            <BlockBody block={block} isFolded />
          </details>
        ) : (
          <>
            <h3>{block.title}</h3>
            <BlockBody block={block} />
          </>
        ),
      )}
    </>
  );
}

/** By the id of each element that a live report fills anew, its HTML. */
export function reportParts(result: Result, chapters: readonly Chapter[]): Record<string, string> {
  const bodies = chapters.map((chapter) => [
    chapter.id,
    renderToString(
      <MostRows value={MOST_ROWS.live}>
        <ChapterBody chapter={chapter} />
      </MostRows>,
    ),
  ]);
  return { verdict: renderToString(<Verdict result={result} />), ...Object.fromEntries(bodies) };
}

/** One page that needs no other file. Its policy lets it fetch nothing, and run nothing but the script of `live`. */
export function reportPage(name: string, result: Result, chapters: readonly Chapter[], live?: Live): string {
  const scripts = live ? `; script-src 'sha256-${live.hash}' 'wasm-unsafe-eval'; worker-src blob:` : '';
  const page = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta
          http-equiv="Content-Security-Policy"
          content={`default-src 'none'; style-src 'unsafe-inline'${scripts}`}
        />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${name}: Saddle report`}</title>
        <style dangerouslySetInnerHTML={{ __html: STYLE }} />
      </head>
      <body>
        <header>
          <h1>{name}</h1>
          <div id="verdict" aria-live="polite">
            <Verdict result={result} />
          </div>
          <nav>
            {chapters.map((chapter) => (
              <a href={`#${chapter.id}`}>{chapter.title}</a>
            ))}
          </nav>
        </header>
        {live && <form id="sliders" class="sliders" aria-label="Parameters" data-payload={live.payload} />}
        <main>
          {chapters.map((chapter) => (
            <section id={chapter.id} class={chapter.isFolded ? 'folded' : undefined}>
              <ChapterBody chapter={chapter} />
            </section>
          ))}
        </main>
        {live && <script dangerouslySetInnerHTML={{ __html: live.script }} />}
      </body>
    </html>
  );
  return `<!DOCTYPE html>\n${renderToString(<MostRows value={live ? MOST_ROWS.live : MOST_ROWS.still}>{page}</MostRows>)}\n`;
}
