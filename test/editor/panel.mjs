import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { PATIENCE_MS } from './programs.mjs';

export const example = (name) => fs.readFileSync(path.join('examples', name), 'utf8');

const GROUPS = {
  'Why?': ['Sensitivity', 'Geometry'],
  'What if?': ['Sweep', 'A few values', 'Cases', 'Random draws', 'Decide first', 'Tornado', 'Regions', 'Compare'],
  'What else?': ['Alternatives', 'Spread', 'Trade-off', 'Tune'],
  Convergence: ['Digits'],
};

/** As vitest's `expect.poll`, which the benchmark and the screenshots do not have. */
async function until(read, wanted) {
  const deadline = Date.now() + PATIENCE_MS;
  for (let found = await read(); found !== wanted; found = await read()) {
    if (Date.now() > deadline)
      throw new Error(`Expected ${JSON.stringify(wanted)}, but found ${JSON.stringify(found)}.`);
    await setTimeout(100);
  }
}

/** The Saddle panel of a window, as a user reads and works it. */
export class Panel {
  constructor(window) {
    this.window = window;
    this.frame = window.panel;
    this.status = this.frame.locator('h1 .status');
    this.objective = this.frame.locator('h1 .objective');
  }

  /** Opens a model, solves it from the palette, and waits for its status. */
  static async solve(window, name, status = 'Optimal') {
    await window.open(name);
    await window.command('Saddle: Solve');
    const panel = new Panel(window);
    await panel.shows(status);
    return panel;
  }

  async shows(status, objective) {
    await until(() => this.status.innerText(), status);
    if (objective !== undefined) await until(() => this.objective.textContent(), objective);
  }

  /** The section whose title starts so. */
  block(title, kind = 'block') {
    return this.frame
      .locator(`section.${kind}`, { has: this.frame.locator(`h2[title^=${JSON.stringify(title)}]`) })
      .first();
  }

  /** The rows in sight, each by the labels of its columns. */
  rows(title) {
    return this.block(title, 'table')
      .locator('table')
      .evaluate((table) => {
        const [labels, ...rows] = [...table.rows]
          .filter(({ cells }) => cells.length > 0)
          .map(({ cells }) => [...cells].map((cell) => cell.textContent));
        return rows.map((cells) => Object.fromEntries(labels.map((label, k) => [label, cells[k]])));
      });
  }

  async column(title, label) {
    return (await this.rows(title)).map((row) => row[label]);
  }

  button(name) {
    return this.frame.getByRole('button', { name, exact: true }).first();
  }

  /** Opens a view, by way of the tab of its question. */
  async tab(name) {
    const group = Object.keys(GROUPS).find((each) => GROUPS[each].includes(name));
    await this.frame.getByRole('tab', { name: group ?? name, exact: true }).click();
    if (group) await this.frame.getByRole('navigation').getByRole('button', { name, exact: true }).click();
  }

  field(label) {
    return this.frame.getByRole('textbox', { name: label, exact: true });
  }

  async enter(label, text) {
    await this.field(label).first().fill(String(text));
    await this.field(label).first().press('Enter');
  }

  async choose(label, option) {
    const dropdown = this.frame.getByRole('combobox', { name: label, exact: true });
    await dropdown.click();
    await dropdown.getByRole('option', { name: option, exact: true }).click();
  }

  slider(name) {
    return this.frame.getByRole('slider', { name, exact: true });
  }

  /** Drags a slider with the mouse to a share of its track, and returns the value that it reaches. */
  async drag(name, share) {
    const slider = this.slider(name);
    const { x, y, width, height } = await slider.boundingBox();
    const from = await slider.evaluate(({ value, min, max }) => (value - min) / (max - min));
    const thumb = 14;
    const at = (part) => [x + thumb / 2 + part * (width - thumb), y + height / 2];
    const { mouse } = this.window.page;
    await mouse.move(...at(from));
    await mouse.down();
    await mouse.move(...at(share), { steps: 25 });
    await mouse.up();
    return Number(await slider.getAttribute('aria-valuetext'));
  }

  async menu(title, item) {
    await this.block(title).locator('.menu > button').last().click();
    await this.frame.getByRole('menuitem', { name: item }).click();
  }

  /** Chooses a variable's picture from the menu beside it. */
  async picture(variable, label) {
    await this.frame.getByTitle(`Choose the picture of ${variable}`, { exact: true }).first().click();
    await this.frame.getByRole('menuitemcheckbox', { name: label }).first().click();
  }

  /** Writes a slider's value into its file. */
  async write(name) {
    await this.button('Write to file').click();
    await this.frame.getByRole('menuitem', { name: `${name} = ` }).click();
  }

  /** The labels of the tabs, and of the views under the one that is open. */
  async offered() {
    return {
      groups: await this.frame.getByRole('tab').allInnerTexts(),
      views: await this.frame.getByRole('navigation').getByRole('button').allInnerTexts(),
    };
  }

  async idle() {
    await this.frame.locator('.busy').waitFor({ state: 'detached' });
  }
}

/** Answers an export's question on the views that were computed: with those that are ticked. */
export async function acceptViews(window) {
  const widget = window.page.locator('.quick-input-widget');
  await widget.getByText('shall it also hold').waitFor();
  await widget.getByRole('button', { name: 'OK' }).click();
}

/** Accepts the name that the save dialog offers, and returns the file's bytes. */
export async function acceptSave(window, name) {
  await until(() => window.input.inputValue(), path.join(window.folder, name));
  await window.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  const file = path.join(window.folder, name);
  await until(() => fs.existsSync(file), true);
  return fs.readFileSync(file);
}
