// The solver of a live report.
import { strToU8 } from 'fflate';
import { UNWATCHED } from '../../core/base/watch';
import { loadModel } from '../../core/commands/load';
import { showing } from '../../core/commands/script';
import { reportContent } from '../../core/workbench/report';
import { Workbench } from '../../core/workbench/workbench';
import { chaptersOf } from '../../core/report/document';
import type { LiveAnswer, LiveModel, LiveRequest } from '../../core/report/live';
import { reportParts } from '../../core/report/page';
import { loadHighs } from '../../runtime/highs';

let held: { workbench: Workbench } & Pick<LiveModel, 'scenario' | 'following'>;

async function answer({ setup, moves }: LiveRequest): Promise<LiveAnswer> {
  if (setup) {
    const { file, dataFiles, named, format, settings, scenario, following } = setup.model;
    if (setup.highs) await loadHighs(strToU8(atob(setup.highs), true));
    const reader = (path: string) => {
      const found = named.find(([name]) => name === path);
      if (!found) throw new Error(`${path} is not in this report.`);
      return found[1];
    };
    held = {
      workbench: new Workbench(showing(loadModel(file, dataFiles, reader, format), scenario), settings),
      scenario,
      following,
    };
  }
  const scenario = setup ? held.scenario : { ...held.scenario, moves };
  const listed = held.following.map((study) => study ?? { parts: [] });
  const content = reportContent(held.workbench, { scenario, listed }, UNWATCHED);
  return { parts: reportParts(content.result, chaptersOf(content)), parameters: content.result.answer.parameters };
}

export function serveLiveReport(): void {
  addEventListener('message', ({ data }) => {
    void answer(data)
      .catch((error: Error) => ({ fault: error.message }))
      .then((result) => postMessage(result));
  });
}
