import { workbookBytes } from '../formats/xlsx/write';
import { headingOf, type ReportContent } from '../workbench/report';
import { chaptersOf, type Choices } from './document';
import { gapText } from './gap';
import { cautions, statusText } from './summary';
import { isAnswer } from '../solve/solution';
import { sheetOf } from './sheets';

/** A report's tables, after a sheet that has its heading and says what each of the others holds. */
export function reportWorkbook(content: ReportContent, choices?: Choices): Uint8Array {
  const [name, result] = [content.name, headingOf(content)];
  const chapters = chaptersOf(content, choices);
  const { outline, answer } = result;
  const tables = chapters.flatMap((chapter) =>
    chapter.blocks.flatMap((block) => (block.kind === 'figure' ? [] : { chapter, block })),
  );
  // Numbered, since two studies may have tables of one title, and a sheet's name is cut short.
  const sheets = tables.map(({ block }, k) => ({
    name: `${k + 1} ${block.title}`,
    rows: block.kind === 'table' ? sheetOf(block).rows : block.text.split('\n').map((line) => [line]),
  }));
  const notes = [gapText(result), ...cautions(result), ...answer.warnings].filter(Boolean);
  const rows = [
    ['Model', name],
    ['Status', statusText(answer)],
    ...(answer.point && isAnswer(answer) && answer.tau === undefined
      ? [[outline.objective.name || 'Objective', answer.point.objective]]
      : []),
    ...(answer.conflict.length > 0 ? [['In conflict', answer.conflict.join(', ')]] : []),
    ...notes.map((note) => ['Note', note]),
    ...chapters.flatMap(({ title, note }) => (note ? [[title, note]] : [])),
    [],
    ['Sheet', 'Part', 'Table', 'What it shows'],
    ...tables.map(({ chapter, block }, k) => [k + 1, chapter.title, block.title, block.caption]),
  ];
  return workbookBytes([{ name: 'Summary', rows }, ...sheets]);
}
