// `--solver`, with stand-ins that misbehave and with the real programs.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { Stopped, UNWATCHED } from '../../core/base/watch';
import { loadModel } from '../../core/commands/load';
import { solve } from '../../core/commands/solve';
import { loadEnginesFor } from '../../runtime/highs';
import { saddle } from '../cli/saddle';
import { scratchFolder } from '../scratch';

const scratch = scratchFolder();
const CRATES = 'var n integer >= 0; var y >= 0, <= 1; maximize f: 3*n + y + 100; room: 2*n + 2*y <= 7;';
const SLOW = `set I := 1..60; var x{I} binary; var s{1..8}; minimize f: sum{k in 1..8} abs(s[k]);
  s.t. c{k in 1..8}: sum{i in I} floor(1e3*abs(sin(i*i*k + k)))*x[i] + s[k] = 19001;`;

async function solved(text, solver, options = {}, watch = UNWATCHED) {
  const model = loadModel({ path: 'm.saddle', text });
  await loadEnginesFor(model, { solver });
  return solve(model, { ...options, solver }, watch);
}

function standIn(name, body) {
  const file = scratch(name, `#!${process.execPath}\nconst fs = require('fs');\n${body}`);
  fs.chmodSync(file, 0o755);
  return file;
}

/** In the .nl file, y comes before n. */
const sol = (y, n, code = 0) => `Done\n\nOptions\n3\n1\n1\n0\n1\n0\n2\n2\n${y}\n${n}\nobjno 0 ${code}\n`;
const writing = (text) => `fs.writeFileSync('model.sol', ${JSON.stringify(text)});`;

describe.skipIf(process.platform === 'win32')('a program that is not to be believed', () => {
  test('its point is polished, and its name is no command', async () => {
    const result = await solved(CRATES, standIn('a b; $(c)', writing(sol(0.5000001, 2.9999999))));
    expect(result).toMatchObject({ status: 'optimal', evidence: 'solver', solver: 'a b; $(c)', objective: 109.5 });
  });

  test.each([
    ['crashes', "console.log('licence expired'); process.exit(3);", /status 3.*no solution.*licence expired/],
    ['cuts its file off', writing(sol(0.5, 3).slice(0, 30)), /cut off/],
    ['answers for another model', writing(sol(0.5, '3\n4')), /does not fit/],
    ['breaks a row', writing(sol(0, 4)), /does not pass the check/],
    ['claims more than its point gives', writing(sol(1, 3)), /not within the gap/],
  ])('one that %s', async (name, body, message) => {
    expect(await solved(CRATES, standIn(name, body))).toMatchObject({
      status: 'failed',
      message: expect.stringMatching(message),
    });
  });

  test('a bound that the checked point beats is dropped, and a false verdict is not passed on', async () => {
    const beaten = await solved(CRATES, standIn('beaten', writing(sol(0, 3))));
    expect([beaten.status, beaten.bound]).toEqual(['local', undefined]);
    const refuted = await solved(CRATES, standIn('refuted', writing(sol(0, 0, 200))));
    expect(refuted).toMatchObject({
      status: 'optimal',
      objective: 109.5,
      message: expect.stringMatching(/calls the model infeasible/),
    });
  });

  test('a cancel ends even one that will not stop, and its folder goes', async () => {
    const mark = scratch('mark');
    const body = `process.on('SIGINT', () => {}); setInterval(() => {}, 1000);
      fs.writeFileSync('m', JSON.stringify([process.pid, process.cwd()])); fs.renameSync('m', ${JSON.stringify(mark)});`;
    const check = () => {
      if (fs.existsSync(mark)) throw new Stopped('cancel');
    };
    expect(await solved(CRATES, standIn('deaf', body), {}, { ...UNWATCHED, check })).toMatchObject({
      reason: 'cancel',
    });
    const [pid, folder] = JSON.parse(fs.readFileSync(mark, 'utf8'));
    expect(() => process.kill(pid, 0)).toThrow();
    await expect.poll(() => fs.existsSync(folder), { timeout: 60_000 }).toBe(false);
  });

  test.each(['SIGHUP', 'SIGTERM'])('the folder goes, though %s reaches the process that clears up', async (signal) => {
    const mark = scratch(`mark-${signal}`);
    const body = `fs.writeFileSync(${JSON.stringify(mark)}, process.cwd()); process.kill(process.ppid, '${signal}');`;
    const program = standIn(signal, body + writing(sol(0.5, 3)));
    expect(await solved(CRATES, program, { timeLimit: 60 })).toMatchObject({ status: 'optimal' });
    await expect.poll(() => fs.existsSync(fs.readFileSync(mark, 'utf8')), { timeout: 60_000 }).toBe(false);
  });

  test('a missing program is bad input, and neither a script nor a study file can choose one', () => {
    const model = scratch('m.mod', CRATES);
    expect(saddle('solve', model, '--solver', 'no-such-solver')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no such program/),
    });
    const program = standIn('chosen', `fs.writeFileSync(${JSON.stringify(scratch('ran'))}, '');`);
    expect(saddle('run', scratch('m.run', `${CRATES} option solver '${program}'; solve; print f;`)).stdout).toMatch(
      /109.5/,
    );
    const study = scratch('m.study.json', JSON.stringify({ version: 1, model: 'm.mod', options: { solver: program } }));
    expect(saddle('solve', study).status).toBe(2);
    expect(fs.existsSync(scratch('ran'))).toBe(false);
  });
});

const peers = process.env.SADDLE_PEERS;
const real = (name) => path.join(peers, 'bin', name);

describe.skipIf(!peers)('the real programs', () => {
  test.each(['highs', 'scip'])('%s solves an integer model, and keeps its point at a limit', async (name) => {
    expect(await solved(CRATES, real(name))).toMatchObject({
      status: 'optimal',
      evidence: 'solver',
      solver: name,
      variables: { n: 3, y: 0.5 },
      duals: { room: 0.5 },
      bound: 109.5,
    });
    const stopped = await solved(SLOW, real(name), { timeLimit: 4 });
    expect(stopped).toMatchObject({ status: 'limit', reason: 'time', objective: expect.any(Number) });
  });

  test.each(['highs', 'scip', 'ipopt'])(
    '%s: a convex model is proved by our checker, and so is no solution',
    async (name) => {
      const model =
        'param a default 1; var x >= 0; var y; minimize f: (x - 2)^2 + y^2; line: x + y <= a; floor: y >= -3;';
      const result = await solved(model, real(name), { sensitivity: true });
      expect(result).toMatchObject({ status: 'optimal', evidence: 'tolerance', objective: expect.closeTo(0.5, 7) });
      expect(result.sensitivities.a.objective).toBeCloseTo(-1, 6);
      expect(await solved(model, real(name), { set: { a: -4 } })).toMatchObject({
        status: 'infeasible',
        conflict: expect.arrayContaining(['line']),
      });
    },
  );

  test.each([
    ['a big M', 'var b binary; var x >= 0; minimize z: 100*b + x + 50*(3 - x); c: x <= 1e9*b; d: x <= 3;', 103],
    [
      'tiny costs',
      `var x{1..4} binary; maximize z: 1e-9*(5*x[1] + 4*x[2] + 3*x[3] + 7*x[4]);
       c: 4*x[1] + 3*x[2] + 2*x[3] + 6*x[4] <= 9;`,
      12e-9,
    ],
    ['a tiny coefficient', 'var x >= 0, <= 1e12; var b binary; maximize z: 1e-10*x + b; c: 1e-10*x + 2*b <= 2.5;', 2.5],
    [
      'an M that no bound cuts down',
      'var b binary; var x >= 0; var y >= 0; minimize z: 100*b + x + 50*y; c: x <= 1e9*b; d: x + y >= 3;',
      103,
    ],
  ])('%s does not mislead highs', async (_, model, best) => {
    const result = await solved(model, real('highs'));
    expect(result.status).toBe('optimal');
    expect(result.objective / best).toBeCloseTo(1, 6);
  });

  test('on a model that is not convex, only a global solver gives a bound', async () => {
    const model = 'var u >= 0; var x >= -2, <= 2, := 1; minimize f: x^4 - 2*x^2 + x/2 + u;';
    expect(await solved(model, real('ipopt'))).toMatchObject({
      status: 'local',
      variables: { x: expect.closeTo(0.93, 2) },
    });
    expect(await solved(model, real('scip'), { gap: 1e-4 })).toMatchObject({
      status: 'optimal',
      variables: { x: expect.closeTo(-1.06, 2) },
    });
  });
});
