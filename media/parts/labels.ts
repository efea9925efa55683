/** The names cut to `room` characters, all at one place that leaves no two alike. Where there is none, they stay whole. */
export function distinctLabels(names: readonly string[], room: number): readonly string[] {
  const wanted = new Set(names).size;
  // Subscripts tell entries apart, so the end is what is kept first.
  const usual = Math.floor(room / 3);
  for (let step = 0; step < room; step++) {
    const head = (usual + step) % room;
    const cut = (signs: string[]): string[] =>
      signs.length <= room ? signs : signs.toSpliced(head, signs.length - room + 1, '…');
    const labels = names.map((name) => cut([...name]).join(''));
    if (new Set(labels).size === wanted) return labels;
  }
  return names;
}
