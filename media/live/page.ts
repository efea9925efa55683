// The sliders of a live report. Its HTML comes from the report's own renderer, which escapes the users' text.
import type { Move, ParameterState } from '../../core/workbench/answer';
import { allowedNear, rangeOf, snapped, stepOf } from '../../core/workbench/range';
import { LIVE_WORKER, type LiveAnswer, type LivePayload, type LiveRequest } from '../../core/report/live';

const form = document.getElementById('sliders') as HTMLFormElement;
const moves = new Map<string, Move>();
const controls = new Map<string, HTMLInputElement[]>();
/** The ids of the parts that follow the sliders. The others show the values that the report was written at. */
let following: string[] | undefined;
let worker: Worker;
let state: 'idle' | 'busy' | 'outdated' = 'busy';

function ask(): void {
  if (state === 'idle') worker.postMessage({ moves: [...moves.values()] } satisfies LiveRequest);
  state = state === 'idle' ? 'busy' : 'outdated';
}

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), properties);
}

function addSlider(parameter: ParameterState): void {
  const { name, value, written, resting, isWhole } = parameter;
  const range = rangeOf(parameter, value);
  const step = stepOf(range, isWhole);
  const track = element('input', {
    type: 'range',
    min: `${range[0]}`,
    max: `${range[1]}`,
    step: isWhole ? '1' : 'any',
    value: `${value}`,
    ariaLabel: name,
  });
  const field = element('input', {
    type: 'number',
    step: isWhole ? '1' : 'any',
    value: `${value}`,
    ariaLabel: `Value of ${name}`,
  });
  const move = (wanted: number): void => {
    if (Number.isNaN(wanted)) return;
    const to = allowedNear(parameter, wanted);
    track.value = field.value = `${to}`;
    moves.set(name, { name, value: to, written });
    ask();
  };
  if (value !== resting) moves.set(name, { name, value, written });
  track.addEventListener('input', () =>
    move(Math.min(range[1], Math.max(range[0], snapped(track.valueAsNumber, step)))),
  );
  field.addEventListener('change', () => move(field.valueAsNumber));
  controls.set(name, [track, field]);
  form.append(element('span', { textContent: name }), track, field);
}

function setUp(parameters: readonly ParameterState[], ids: readonly string[]): void {
  parameters.forEach(addSlider);
  for (const section of document.querySelectorAll('section')) {
    const note = element('p', { className: 'caption', textContent: 'This part does not follow the sliders.' });
    if (!ids.includes(section.id)) section.firstElementChild?.after(note);
  }
}

function receive({ parts = {}, parameters = [], fault }: LiveAnswer): void {
  const isFirst = !following;
  following ??= Object.keys(parts);
  if (isFirst) setUp(parameters, following);
  // A cost or a side follows the parameters that it is made of.
  for (const { name, value } of parameters)
    for (const control of moves.has(name) ? [] : (controls.get(name) ?? []))
      if (control !== document.activeElement) control.value = `${value}`;
  for (const id of isFirst ? [] : following) {
    const part = document.getElementById(id);
    if (!part) continue;
    const unfolded = Array.from(part.querySelectorAll<HTMLElement>('details[open]'), ({ dataset }) => dataset.title);
    part.innerHTML = parts[id] ?? '';
    for (const block of part.querySelectorAll('details')) block.open = unfolded.includes(block.dataset.title);
  }
  if (fault)
    document.getElementById('verdict')?.replaceChildren(element('p', { className: 'caution', textContent: fault }));
  const isOutdated = state === 'outdated';
  state = 'idle';
  if (isOutdated) ask();
}

async function start(): Promise<void> {
  const bytes = Uint8Array.from(atob(form.dataset.payload ?? ''), (character) => character.charCodeAt(0));
  const { worker: source, ...setup }: LivePayload = await new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')),
  ).json();
  form.addEventListener('submit', (event) => event.preventDefault());
  worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })), { name: LIVE_WORKER });
  worker.addEventListener('message', ({ data }) => receive(data));
  worker.postMessage({ setup, moves: [] } satisfies LiveRequest);
}

void start();
