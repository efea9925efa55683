// Ways to bring each view, theme and width onto the screen.

export const THEMES = {
  dark: ['Dark Modern', 'vscode-dark'],
  light: ['Light Modern', 'vscode-light'],
  contrast: ['Default High Contrast', 'vscode-high-contrast'],
  'contrast-light': ['Default High Contrast Light', 'vscode-high-contrast-light'],
};

export async function setTheme(panel, theme) {
  const [name, kind] = THEMES[theme];
  panel.window.setSettings({ 'workbench.colorTheme': name });
  await panel.frame.locator(`body[data-vscode-theme-kind="${kind}"]`).waitFor();
}

/** Drags the sash between the editor and the panel. */
export async function setPanelWidth({ window: { page }, frame }, width) {
  const box = await page.locator('.editor-group-container').last().boundingBox();
  const present = await frame.locator('body').evaluate(() => innerWidth);
  await page.mouse.move(box.x, box.y + 15);
  await page.mouse.down();
  await page.mouse.move(box.x + present - width, box.y + 15, { steps: 3 });
  await page.mouse.up();
  await frame.locator('body').evaluate(
    (_, wanted) =>
      new Promise((done) => {
        const check = () => (Math.abs(innerWidth - wanted) <= 2 ? done() : requestAnimationFrame(check));
        check();
      }),
    width,
  );
}

function view(tab, title, button) {
  return async (panel) => {
    await panel.tab(tab);
    await panel.frame.locator('vscode-panel-view:visible .view').waitFor();
    if (button && (await panel.block(title).count()) === 0) await panel.button(button).click();
    await panel.block(title).waitFor();
    await panel.idle();
  };
}

/** Each leaves its view complete. */
export const VIEWS = {
  solution: view('Solution', 'Variables'),
  geometry: view('Geometry', 'Plane'),
  sensitivity: view('Sensitivity', 'Ranges'),
  sweep: view('Sweep', 'Points'),
  tune: view('Tune', 'Landscape', 'Run tune'),
  compare: view('Compare', 'Pinned', 'Pin this result'),
  convergence: view('Convergence', 'Smoothed'),
  digits: view('Digits', 'The solution', 'Compute'),
};
