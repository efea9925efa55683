// The colours of a page that follows its reader's theme.
import { type Palette, PRINT_PALETTE } from './figure';

/** Each tone is a variable of the page's style sheet. */
export const THEME_PALETTE = Object.fromEntries(
  Object.keys(PRINT_PALETTE).map((tone) => [tone, `var(--${tone})`]),
) as Palette;

export const DARK_PALETTE: Palette = {
  ink: '#dddddd',
  muted: '#a8a8a8',
  grid: '#3a3a3a',
  paper: '#1f1f1f',
  blue: '#4daafc',
  orange: '#f0a04b',
  green: '#73c991',
  purple: '#c09be8',
  yellow: '#d9c24a',
  red: '#f88070',
};
