import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { WORKSHOP } from '../testing/problems.js';
import {
  casesOf,
  NEAREST_MIX,
  nearestMix,
  rowsIn,
  SWEEP,
  sweepFolder,
  until,
  WELLS,
} from '../testing/sweeps.js';

const CLAMP =
  'param target = 0; param top = 9; var x >= 0, <= top; minimize (x - target)^2; x <= 20';

test('the results have the cases in order, and a failed case is a row', async () => {
  const model = `${CLAMP}; param least = 0; floor: x >= least`;
  const folder = sweepFolder(model, 'id,target,top,least\na,3,2,0\nb,3,-1,0\nc,3,2,5\nd,-1,2,0\n');
  const { code, stdout, stderr } = await folder.run(SWEEP);
  expect([code, stderr]).toEqual([1, '']);
  expect(stdout).toMatch(
    /^out.csv: 4 cases.*\n {2}optimal +2\n {2}bad-input +1\n {2}infeasible +1\n$/,
  );
  expect(folder.read('out.csv').split('\n')).toEqual([
    'id,target,top,least,status,objective,x,message',
    'a,3,2,0,optimal,1,2,',
    'b,3,-1,0,bad-input,,,"the lower bound of x is 0, which is above its upper bound -1"',
    expect.stringMatching(/^c,3,2,5,infeasible,,,.*floor/),
    'd,-1,2,0,optimal,1,0,',
    '',
  ]);
  expect(existsSync(folder.journal)).toBe(false);
});

test("users' text stays text, however the cases were saved", async () => {
  const saved = '\ufeff=note;target\r\n"=1+1";-1,5\r\n@é;-1\r\n-2;-1\r\n"a;=b";-1\r\n';
  const table = await sweepFolder(CLAMP, Buffer.from(saved, 'utf16le')).tableFrom();
  expect(table.split('\n')).toEqual([
    "'=note,target,status,objective,x,message",
    "'=1+1,-1.5,optimal,2.25,0,",
    "'@é,-1,optimal,1,0,",
    '-2,-1,optimal,1,0,',
    '"a;=b",-1,optimal,1,0,',
    '',
  ]);
});

test('text from a file that is not Unicode is shown as it was read', async () => {
  const folder = sweepFolder(CLAMP, Buffer.from('site,target\nOslo,1\nKöln,2\n', 'latin1'));
  expect((await folder.run(SWEEP)).stderr).toContain('Windows-1252, as in "Köln"');
  expect(rowsIn(folder.read('out.csv'))[1][0]).toBe('Köln');
});

test("--param cannot set an entry of a column's array", async () => {
  const folder = sweepFolder('param p[2] = 0; var x >= sum(p); minimize x', 'p\n1\n');
  expect(await folder.run([...SWEEP, '--param', 'p[1]=7'])).toMatchObject({ code: 2 });
});

test('a column may set an entry or all of an array, beside --data and --param', async () => {
  const model =
    'param p[i in 0..1] = 0; param q[i in 0..1] = 0; var x >= sum(p) + sum(q) + sum(d) + k; minimize x';
  const folder = sweepFolder(model, 'p[1],Q,Rate\n1,10,5\n', { 'd.csv': 'd\n100\n200\n' });
  const { stderr } = await folder.run([
    ...SWEEP,
    '--data',
    'd.csv',
    '--param',
    'k=1000',
    '--jobs',
    '2',
  ]);
  expect(rowsIn(folder.read('out.csv'))).toEqual([['1', '10', '5', 'optimal', '1321', '1321', '']]);
  expect(stderr).toBe(
    'cases.csv: warning: the column "Rate" is no parameter, and is only copied\n',
  );
});

test.each([
  ['target\n1\nabc\n', [], 'cases.csv: row 3, column 1 ("target"): "abc" is not a number'],
  ['top[3]\n1\n', [], 'the column "top[3]" is no entry of that parameter'],
  ['goal\n1\n', [], 'no column is a parameter. The model has target, top'],
  ['top,top\n1,2\n', [], 'two columns are named "top"'],
  ['top\n1\n', ['--param', 'top=2'], '--param top: a column of the cases sets this'],
  ['top\n1\n', ['--out', 'cases.csv'], 'the results would overwrite the cases'],
  ['top\n1\n', ['--out', 'absent/out.csv'], 'no such file or folder'],
  ['top\n1\n', ['--jobs', '0'], '--jobs is 0, but must be a whole number from 1 to 1024'],
])('bad input is refused, and older results are kept: %j %j', async (cases, flags, message) => {
  const folder = sweepFolder(CLAMP, cases, { 'out.csv': 'old' });
  const { code, stderr } = await folder.run([...SWEEP, ...flags]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect([folder.read('out.csv'), folder.read('cases.csv')]).toEqual(['old', cases]);
});

test('a model with no parameter to set says what to do', async () => {
  const folder = sweepFolder('var x; minimize (x - a)^2', 'a\n1\n', { 'w.mps': WORKSHOP });
  expect((await folder.run(SWEEP)).stderr).toContain('declare it, as in "param a = 1"');
  expect((await folder.run(SWEEP.with(1, 'w.mps'))).stderr).toContain('a sweep needs model text');
});

test('with several starts each case gets its deeper well, on any number of threads', async () => {
  const folder = sweepFolder(WELLS, casesOf('tilt', 41, -0.5, 0.5));
  const table = await folder.tableFrom('--starts', '5', '--seed', '7', '--jobs', '1');
  for (const [tilt, , , x] of rowsIn(table)) expect(Math.sign(+x)).toBe(-Math.sign(+tilt));
  expect(await folder.tableFrom('--starts', '5', '--seed', '7', '--jobs', '3')).toBe(table);
});

describe('an unfinished sweep', () => {
  const COUNT = 2400;
  const CASES = casesOf('a', COUNT, 1, 2);

  test('goes on after Ctrl-C and after a kill, to the table of one unbroken run', async () => {
    const whole = await sweepFolder(NEAREST_MIX, CASES).tableFrom('--jobs', '1');
    for (const [a, , objective] of rowsIn(whole)) expect(+objective).toBeCloseTo(nearestMix(+a), 6);

    const folder = sweepFolder(NEAREST_MIX, CASES);
    const first = folder.start([...SWEEP, '--jobs', '1']);
    await until(() => folder.written() > 0);
    first.child.kill('SIGINT');
    const stopped = await first.ended;
    const saved = folder.written();
    expect([stopped.code, stopped.stderr]).toEqual([
      1,
      expect.stringContaining(`${saved} of 2400`),
    ]);

    const second = folder.start([...SWEEP, '--jobs', '2']);
    await until(() => folder.written() > saved);
    second.child.kill('SIGKILL');
    expect((await second.ended).stderr).toContain(`going on after ${saved} of 2400`);
    expect(folder.written()).toBeLessThan(COUNT);

    appendFileSync(folder.journal, '{"first":2384,"rows":[["optimal","1');
    expect(await folder.tableFrom('--jobs', '2')).toBe(whole);
    expect(existsSync(folder.journal)).toBe(false);
  });

  /** As version 1 wrote it, but with a value that no solve gives, to show that it is not redone. */
  const SPECIMEN = [
    '{"format":"superbasic sweep journal","version":1,"model":"d081b8a24db503e9548af382ea4c1c18693439a9a2ff39786460958724ac0d55","cases":"6bfd94e69e4f50fc2f03930477f4e54b339d18a90a718666080b5f16dd7fff7c","options":"6f442162db857aa9f2b1036bdd264260398bd785201524f6cf9905a6563f9255"}',
    '{"first":2,"rows":[["optimal","77","7",""]]}',
    '',
  ].join('\n');
  const resumable = () =>
    sweepFolder(CLAMP, 'target\n-1\n-2\n-3\n', { 'out.csv.journal': SPECIMEN });

  test('is read from a journal of version 1, though its cases were saved again', async () => {
    const folder = resumable();
    writeFileSync(join(folder.path, 'cases.csv'), '\ufefftarget\r\n-1.0\r\n-2\r\n-3\r\n');
    const objectives = rowsIn(await folder.tableFrom()).map(([, , objective]) => objective);
    expect(objectives).toEqual(['1', '4', '77']);
  });

  test.each([
    ['m.model', CLAMP.replace('9', '8'), [], 'the model or its data has changed'],
    ['cases.csv', 'target\n-1\n-2\n-4\n', [], 'the cases have changed'],
    ['m.model', CLAMP, ['--starts', '2'], 'the options have changed'],
    ['out.csv.journal', SPECIMEN.replace('"version":1', '"version":2'), [], 'has version 2'],
    ['out.csv.journal', 'Dear diary\n', [], 'this is not the journal of a sweep'],
  ])('refuses to go on after a change to %s: $3', async (name, text, flags, message) => {
    const folder = resumable();
    writeFileSync(join(folder.path, name), text);
    const journal = readFileSync(folder.journal);
    const { code, stderr } = await folder.run([...SWEEP, ...flags]);
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect([readFileSync(folder.journal), folder.written()]).toEqual([journal, 0]);
  });
});
