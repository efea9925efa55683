import { expect, test } from 'vitest';
import { readDates } from '../../core/formats/dates';

const read = (...members) =>
  Array.from(readDates(members)?.times ?? [], (time) => new Date(time).toISOString().slice(0, 16));

test.each([
  ['2025-06-02', '2025-06-13'],
  ['2025/6/2', '2025/6/13'],
  [20250602, 20250613],
  ['02.06.2025', '13.06.2025'],
  ['2.6.25', '13.6.25'],
  ['02/06/2025', '13/06/2025'],
  ['6/2/2025', '6/13/2025'],
  ['06/02/25', '06/13/25'],
  ['2-Jun-25', '13-JUN-25'],
  ['2 June 2025', '13 June 2025'],
  ['Jun 2, 2025', 'Jun 13, 2025'],
  ['Monday, June 2, 2025', 'Friday, June 13, 2025'],
  ['2025年6月2日', '2025年6月13日'],
])('%s is 2 June', (...members) => {
  expect(read(...members)).toEqual(['2025-06-02T00:00', '2025-06-13T00:00']);
});

test.each([
  ['2025-06-13', '2025-06-13 14:30'],
  ['2025-06-13T00:00:00.000Z', '2025-06-13T14:30:00.000Z'],
  ['6/13/2025 12:00 AM', '6/13/2025 2:30 PM'],
  ['6/13/2025 12:00:00\u202fAM', '6/13/2025 2:30:00\u202fPM'],
  ['12.06.2025 24:00', '13.06.2025 14:30:00'],
  ['2025-06-13 00:00+01:00', '2025-06-13 15:30+02:00'],
])('%s is midnight', (...members) => {
  expect(read(...members)).toEqual(['2025-06-13T00:00', '2025-06-13T14:30']);
});

test.each([
  ['2025-05', '2025-06'],
  ['05/2025', '06/2025'],
  ['May-25', 'Jun-25'],
  ['May 2025', 'June 2025'],
])('%s is a month', (...members) => {
  expect(read(...members)).toEqual(['2025-05-01T00:00', '2025-06-01T00:00']);
});

test('the order of the members may tell the day from the month', () => {
  expect(read('12/01/2025', '01/02/2025')).toEqual(['2025-01-12T00:00', '2025-02-01T00:00']);
});

test('where nothing does, both readings are named', () => {
  expect(readDates(['02/06/2025', '03/06/2025'])).toEqual({
    doubt: expect.stringContaining("'02/06/2025' may be 2 June 2025 or 6 February 2025"),
  });
  expect(readDates(['25-06-13', '25-06-14']).doubt).toContain('may be 25 June 2013 or 13 June 2025');
});

test.each([[['08:00', '09:00']], [['2-Jun', '3-Jun']], [['Jun-25', 'Jun-26']]])(
  '%s follow one another, on no known date',
  (members) => {
    expect(readDates(members)).toEqual({});
  },
);

test.each([
  [['2025-02-28', '2025-02-31']],
  [['2025-06-02', 'total']],
  [['2025-06-02 25:00']],
  [[1, 2, 3]],
  [[2024, 2025]],
  [[2025.1, 2025.2]],
  [[202501, 202502]],
  [['1-2-3', '1-2-4']],
  [['Mon', 'Tue']],
  [['May', 'June']],
  [['A2025-1', 'A2025-2']],
  [['2025-Q1', '2025-Q2']],
  [['2025-W01', '2025-W02']],
])('%s are no dates', (members) => {
  expect(readDates(members)).toBeUndefined();
});
