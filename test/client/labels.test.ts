import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distinctLabels } from '../../media/parts/labels';

test('a long name keeps its start and its subscript', () =>
  expect(distinctLabels(['x[1]', 'shipped_to_store[Leeds,2]'], 15)).toEqual(['x[1]', 'shipp…[Leeds,2]']));

test('the cut moves to keep what tells names apart', () =>
  expect(distinctLabels(['flow_of_gas_to_the_station', 'flow_of_oil_to_the_station'], 15)).toEqual([
    'flow_of_g…ation',
    'flow_of_o…ation',
  ]));

test('different names never get one label', () =>
  fc.assert(
    fc.property(fc.uniqueArray(fc.stringMatching(/^[ab]{0,14}$/)), fc.integer({ min: 0, max: 10 }), (names, room) => {
      expect(new Set(distinctLabels(names, room)).size).toBe(names.length);
    }),
    { seed: 1 },
  ));
