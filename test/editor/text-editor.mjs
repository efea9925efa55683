// Ways to read and work the text editor.

export const status = ({ page }, text) =>
  page.locator('.statusbar-item[id$="saddle.status"]').getByText(text).waitFor();
export const squiggles = ({ page }, severity) => page.locator(`.editor-instance .squiggly-${severity}`);
export const shown = ({ page }, text) => page.locator('.editor-instance .view-lines').getByText(text);

export async function goTo(window, line, column) {
  await window.command('Go to Line/Column...');
  await window.input.fill(`:${line}:${column}`);
  await window.page.keyboard.press('Enter');
}

export async function hoverAt(window, line, column, text) {
  await goTo(window, line, column);
  await window.command('Show or Focus Hover');
  await window.page.locator('.monaco-hover:visible').getByText(text).first().waitFor();
}

/** The menu is driven by keys: it ignores a click that no mouse movement came before. */
export async function quickFix(window, line, column, title) {
  await goTo(window, line, column);
  await window.page.keyboard.press('ControlOrMeta+.');
  await window.page.locator('.action-widget').getByText(title).first().waitFor();
  await window.screenshot(`language-fix-${line}`);
  const focused = window.page.locator('.action-widget .monaco-list-row.focused').getByText(title);
  while (!(await focused.isVisible())) await window.page.keyboard.press('ArrowDown');
  await window.page.keyboard.press('Enter');
}

export async function rename(window, line, column, name) {
  await goTo(window, line, column);
  await window.page.keyboard.press('F2');
  await window.page.locator('.rename-box input').fill(name);
  await window.page.keyboard.press('Enter');
}
