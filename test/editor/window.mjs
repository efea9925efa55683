import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { findPrograms, PATIENCE_MS } from './programs.mjs';
import { writeFiles } from './server.mjs';

/** The palette's list is made when it opens, so an entry that arrives later needs it opened again. */
const REOPEN_MS = 5000;
const BROWSER_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
];

export function launchBrowser() {
  return chromium.launch({
    executablePath: findPrograms().chromium,
    args: BROWSER_FLAGS,
    ignoreDefaultArgs: ['--hide-scrollbars'],
  });
}

/** A VS Code window on a new folder that holds `files`, driven as a user would. */
export async function openWindow({ origin, root }, files, { settings = {}, ...pageOptions } = {}) {
  const folder = path.join(fs.mkdtempSync(path.join(root, 'window-')), 'my models');
  writeFiles(folder, { ...files, '.vscode/settings.json': JSON.stringify(settings) });
  const browser = await launchBrowser();
  const permissions = ['clipboard-read', 'clipboard-write'];
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, permissions, ...pageOptions });
  page.setDefaultTimeout(PATIENCE_MS);
  await page.goto(`${origin}/?${new URLSearchParams({ folder })}`);
  await page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
  return new Window(browser, page, folder);
}

class Window {
  constructor(browser, page, folder) {
    Object.assign(this, { browser, page, folder });
    this.input = page.locator('.quick-input-box input');
    /** The inside of the visible Saddle panel. */
    this.panel = page.frameLocator('iframe.webview.ready:visible').frameLocator('#active-frame');
  }

  entry(label) {
    return this.page.locator('.quick-input-list .monaco-list-row:visible').getByText(label, { exact: true }).first();
  }

  /** Chooses from the quick pick that is open, or about to be. */
  async pick(label) {
    await this.entry(label).click();
  }

  async #quickOpen(typed, label) {
    const deadline = Date.now() + PATIENCE_MS;
    for (;;) {
      try {
        await this.page.locator('.command-center-center').first().click({ timeout: REOPEN_MS });
        await this.input.fill(typed, { timeout: REOPEN_MS });
        await this.entry(label).waitFor({ timeout: REOPEN_MS });
        break;
      } catch (error) {
        if (Date.now() > deadline) throw error;
        await this.page.keyboard.press('Escape');
      }
    }
    await this.pick(label);
  }

  /** Runs a command from the palette, by its full title. */
  command(title) {
    return this.#quickOpen(`>${title}`, title);
  }

  /** Opens a file of the folder, and waits until it is the active editor. */
  async open(name) {
    const base = path.basename(name);
    await this.#quickOpen(name, base);
    await this.page.locator('.editor-group-container.active .tab.active').getByText(base, { exact: true }).waitFor();
    await this.page.locator('.editor-group-container.active .editor-instance').waitFor();
  }

  /** Replaces the whole text of the active editor, without saving. */
  async retype(text) {
    await this.page.locator('.editor-group-container.active .editor-instance').click({ position: { x: 100, y: 300 } });
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.evaluate((pasted) => navigator.clipboard.writeText(pasted), text);
    await this.page.keyboard.press('ControlOrMeta+v');
  }

  /** What the first editor shows of its text. */
  async text() {
    const lines = await this.page
      .locator('.editor-instance .view-lines')
      .first()
      .locator('.view-line')
      .evaluateAll((shown) => shown.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent));
    return lines.join('\n').replaceAll('\u00a0', ' ');
  }

  /** Closes every editor and panel, and drops unsaved edits. */
  async reset() {
    const tabs = this.page.locator('.tabs-container .tab');
    for (let count = await tabs.count(); count > 0; count = await tabs.count()) {
      await this.command('View: Revert and Close Editor');
      await tabs.nth(count - 1).waitFor({ state: 'detached' });
    }
  }

  async reload() {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
  }

  setSettings(settings) {
    writeFiles(this.folder, { '.vscode/settings.json': JSON.stringify(settings) });
  }

  read(name) {
    return fs.readFileSync(path.join(this.folder, name), 'utf8');
  }

  screenshot(name, options = {}) {
    return this.page.screenshot({ path: path.join('screenshots', `${name}.png`), ...options });
  }

  close() {
    return this.browser.close();
  }
}
