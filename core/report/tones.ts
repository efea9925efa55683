export const SERIES_TONES = ['blue', 'orange', 'green', 'purple', 'yellow', 'red'] as const;
export type Tone = (typeof SERIES_TONES)[number] | 'ink' | 'muted' | 'grid' | 'paper';

/** Of the k-th series. */
export function toneOf(k: number): Tone {
  return SERIES_TONES[k % SERIES_TONES.length];
}
