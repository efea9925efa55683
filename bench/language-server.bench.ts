// How long a user waits, from the message that an editor sends to the answer of `saddle lsp`.
import { readFileSync } from 'node:fs';
import { Editor } from '../test/server/editor';
import { median, report } from './support/report';

const ROUNDS = 20;
const FIRST_ERRORS_MS = 16;
const CONVEXITY_MS = 200;
const REPLY_MS = 50;
const MANY_EDITS = 5000;
const MOST_MEGABYTES = 200;

/** 1,000 lines, each a statement. Of its 498 constraints, four in five are nonlinear. */
function longModel(): string {
  const count = 498;
  const forms = [
    (x: string, y: string) => `${x} + 2*${y} <= limit`,
    (x: string, y: string) => `${x}^2 + ${x}*${y} + ${y}^2 <= limit`,
    (x: string, y: string) => `log(exp(${x}) + exp(${y})) <= limit`,
    (x: string, y: string) => `${x} * ${y} >= 0.1`,
    (x: string, y: string) => `${x} * log(${x}) - sqrt(${y}) <= limit`,
  ];
  const names = Array.from({ length: count }, (_, k) => `x${k}`);
  return [
    'param limit default 10;',
    ...names.map((name) => `var ${name} >= 0.1, <= 5;`),
    `minimize total: ${names.map((name) => `(${name} - 1)^2`).join(' + ')};`,
    ...names.map((name, k) => `subject to c${k}: ${forms[k % forms.length](name, names[(k + 1) % count])};`),
    'var z >= -2, <= 2;',
    'subject to last: z^2 <= 1;',
  ].join('\n');
}

/** 100,000 variables, with too little supply, which no single constraint shows. */
const LARGE_MODEL = `set FROM := 1..250;
set TO := 1..400;
param cost{i in FROM, j in TO} := 1 + (7*i + 13*j) mod 29;
var ship{FROM, TO} >= 0;
minimize total: sum{i in FROM, j in TO} cost[i,j] * ship[i,j];
subject to supply{i in FROM}: sum{j in TO} ship[i,j] <= 15;
subject to demand{j in TO}: sum{i in FROM} ship[i,j] >= 10;
`;

async function timed(action: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

function summarise(measure: string, times: readonly number[], atMost: number): void {
  report({ measure: `${measure}, median of ${times.length}`, value: median(times), unit: 'ms', atMost });
  report({ measure: `${measure}, slowest`, value: Math.max(...times), unit: 'ms' });
}

async function timeEdits(editor: Editor): Promise<void> {
  const name = 'long.saddle';
  const sound = 'z^2 <= 1';
  editor.open(name, longModel());
  await editor.status(name);
  const faults = [
    ['syntax error', 'z^2 <= <= 1', 'syntax', FIRST_ERRORS_MS],
    ['name error', 'zz^2 <= 1', 'unknown-name', FIRST_ERRORS_MS],
    ['convexity warning', 'z^2 >= 1', 'nonconvex-constraint', CONVEXITY_MS],
  ] as const;
  for (const [what, faulty, code, atMost] of faults) {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
      times.push(
        await timed(() => {
          editor.edit(name, sound, faulty);
          return editor.diagnosticsWith(name, code);
        }),
      );
      // The next edit comes while feasibility is being checked, as it does when someone types.
      editor.edit(name, faulty, sound);
      await editor.status(name, ({ convexity }) => convexity === 'convex');
    }
    summarise(`${what} in 1,000 lines`, times, atMost);
  }
  editor.close(name);
}

async function timeReplies(editor: Editor): Promise<void> {
  const name = 'large.saddle';
  const times = { hover: [] as number[], completion: [] as number[] };
  editor.open(name, LARGE_MODEL);
  const position = editor.position(name, 'ship[i,j] <=', 2);
  for (let edits = 0; times.hover.length < 5 * ROUNDS; edits++) {
    if (edits > ROUNDS) throw new Error('The feasibility check ends too soon for this measure.');
    editor.edit(name, 'total', 'total');
    await editor.status(name, ({ convexity }) => convexity !== undefined);
    while (times.hover.length < 5 * ROUNDS && !(await editor.status(name, () => true)).feasibility) {
      for (const method of ['hover', 'completion'] as const)
        times[method].push(await timed(() => editor.request(method, name, { position })));
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  }
  for (const [method, each] of Object.entries(times))
    summarise(`${method} beside a check of 100,000 variables`, each, REPLY_MS);
}

/** Linux only. Every tenth edit waits for the whole check, as when someone pauses. */
async function measureMemory(editor: Editor): Promise<void> {
  const name = 'portfolio.saddle';
  editor.open(name, readFileSync('examples/portfolio.saddle', 'utf8'));
  for (let edits = 0; edits < MANY_EDITS; edits++) {
    editor.edit(name, 'minimize', 'minimize');
    await editor.status(name, ({ busy }) => edits % 10 !== 0 || !busy);
  }
  const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${editor.process.pid}/status`, 'utf8'))?.[1];
  report({
    measure: `peak memory over ${MANY_EDITS} edits`,
    value: Number(peak) / 1024,
    unit: 'MB',
    atMost: MOST_MEGABYTES,
  });
  editor.close(name);
}

const editor = new Editor();
await editor.start({ settings: { check: { timeBudget: 60 } }, extension: { picks: {} } });
try {
  if (process.platform === 'linux') await measureMemory(editor);
  await timeEdits(editor);
  await timeReplies(editor);
} finally {
  await editor.stop();
}
