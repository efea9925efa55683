import { describe, expect, it } from 'vitest';
import { InputError } from '../../core/base/diagnostic';
import { randomModel, refutation, witnessFault } from './random-models';
import { convexityOf, feasibilityOf } from './support';

/** Some random models are refused outright, such as those that take log(-1). */
function* analysed(count, analyse) {
  for (let seed = 0; seed < count; seed++) {
    const model = randomModel(seed);
    try {
      yield { model, result: analyse(model) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

describe('on random expressions', () => {
  it('sampling refutes no proof, and every witness holds', () => {
    const counts = { convex: 0, nonconvex: 0, unknown: 0, refuted: 0 };
    for (const { model, result } of analysed(700, ({ text }) => convexityOf(text))) {
      counts[result.verdict]++;
      if (result.verdict === 'convex') expect(refutation(model), model.text).toBeUndefined();
      if (result.verdict !== 'nonconvex') continue;
      expect(witnessFault(model, result.findings[0].witness), model.text).toBeUndefined();
      if (refutation(model, 30)) counts.refuted++;
    }
    expect(counts.convex).toBeGreaterThan(300);
    expect(counts.nonconvex).toBeGreaterThan(150);
    // The sampler must be able to see what it is trusted to see.
    expect(counts.refuted).toBeGreaterThan(0.6 * counts.nonconvex);
  });

  it('sampling finds no point in a model that is called infeasible', () => {
    let infeasible = 0;
    for (const { model, result } of analysed(250, ({ text, sides }) => sides && feasibilityOf(text))) {
      if (result?.verdict !== 'infeasible') continue;
      infeasible++;
      const values = Array.from({ length: 500 }, model.sample)
        .filter((point) => !model.isCutOff(point))
        .map(model.at);
      expect(
        values.filter((value) => value >= model.sides[0] && value <= model.sides[1]),
        model.text,
      ).toEqual([]);
    }
    expect(infeasible).toBeGreaterThan(25);
  });
});
