import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../scratch';
import { PLAN, saddle, slowModel } from './saddle';

const file = scratchFolder();

function check(name, text, ...flags) {
  const { status, stdout, stderr } = saddle('check', file(name, text), '--json', ...flags);
  return { status, stderr, result: JSON.parse(stdout) };
}

const codes = ({ diagnostics }) => diagnostics.map(({ code, line, column }) => `${code} ${line}:${column}`);

describe('saddle check', () => {
  it('has nothing to say of a sound model', () => {
    expect(check('plan.lp', PLAN)).toEqual({
      status: 0,
      stderr: '',
      result: { convexity: 'convex', feasibility: 'feasible', evidence: 'tolerance', conflict: [], diagnostics: [] },
    });
  });

  it('only warns of a model that is neither convex nor feasible', () => {
    const text = 'var x >= 3;\nvar y;\nminimize f: x*y;\ns.t. c: x <= 1;\n';
    const { status, result } = check('bad.saddle', text);
    expect(status).toBe(0);
    expect(result).toMatchObject({ convexity: 'nonconvex', feasibility: 'infeasible', conflict: ['c', 'x.lb'] });
    expect(codes(result)).toEqual(['nonconvex-objective 3:13', 'infeasible 4:6', 'infeasible 1:10']);
    expect(saddle('check', file('bad.saddle')).stdout).toMatch(
      /Convexity +nonconvex\nFeasibility +infeasible\nEvidence +checked to a tolerance\nConflict +c, x\.lb/,
    );
  });

  it('judges the model at the values of --set', () => {
    const text = 'param a default 1; var x >= -1, <= 1; minimize f: a*x^2;';
    expect(
      [check('a.saddle', text), check('a.saddle', text, '--set', 'a=-1')].map(({ result }) => result.convexity),
    ).toEqual(['convex', 'nonconvex']);
  });

  it('warns of unused declarations, to which giving data is no use', () => {
    const text =
      'set S;\nparam p;\nparam q := 2;\nvar x >= q;\nvar y;\nminimize f: x;\ndata; set S := a; param p := 1;';
    expect(codes(check('unused.saddle', text).result)).toEqual([
      'unused-set 1:5',
      'unused-parameter 2:7',
      'unused-variable 5:5',
    ]);
  });

  it('warns of coefficients that are far apart', () => {
    const { result } = check(
      'wide.saddle',
      'var x >= 0; var y >= 0; minimize f: x + y; s.t. a: 1e-6*x + y >= 1; s.t. b: x + 1e6*y >= 1;',
    );
    expect(result.diagnostics).toMatchObject([
      {
        code: 'coefficient-range',
        message: expect.stringContaining("from 0.000001 for 'x' in 'a' to 1000000 for 'y' in 'b'"),
      },
    ]);
  });

  it('lists an error, and exits with 2', () => {
    const { status, stderr, result } = check('broken.saddle', 'var x;\nminimize f: z;\n');
    expect(status).toBe(2);
    expect(stderr).toMatch(/broken\.saddle:2:13: /);
    expect(result).toMatchObject({
      convexity: 'unknown',
      feasibility: 'unknown',
      diagnostics: [{ severity: 'error', line: 2, column: 13 }],
    });
  });

  it('never guesses when the time is up', () => {
    expect(check('slow.lp', slowModel(), '--time-limit', '0.2')).toMatchObject({
      status: 1,
      result: { feasibility: 'unknown', status: 'limit' },
    });
  });
});
