import { existsSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { DISC } from '../testing/problems.js';
import { freePort, hasRedis, silentServer, startRedis } from '../testing/redis.js';
import { casesOf, NEAREST_MIX, SWEEP, sweepFolder, until, WELLS } from '../testing/sweeps.js';

const SECRET = 'open-sesame';
const TILTS = casesOf('tilt', 30, -0.5, 0.5);

test('a Redis that cannot be reached gets one line, without the password', async () => {
  const folder = sweepFolder(WELLS, TILTS, { 'out.csv': 'old' });
  const [closed, silent] = [await freePort(), await silentServer()];
  onTestFinished(() => void silent.server.close());
  const at = (port: number) => ['--queue', `redis://user:${SECRET}@127.0.0.1:${port}`];
  const endings = await Promise.all([
    folder.run([...SWEEP, ...at(silent.port)]),
    folder.run([...SWEEP, ...at(closed)]),
    folder.run(['worker', ...at(closed)]),
  ]);
  const refusal = (port: number, cause: string) => ({
    code: 2,
    stdout: '',
    stderr: `cannot reach Redis at redis://127.0.0.1:${port}: ${cause}\n`,
  });
  expect(endings).toEqual([
    refusal(silent.port, 'no answer in 5 seconds'),
    refusal(closed, 'nothing listens there'),
    refusal(closed, 'nothing listens there'),
  ]);
  expect([folder.read('out.csv'), existsSync(folder.journal)]).toEqual(['old', false]);
});

test.each([
  [['worker'], "required option '--queue <url>'"],
  [['worker', '--queue', `${SECRET}@127.0.0.1`], 'must be given as redis://HOST:PORT'],
  [[...SWEEP, `--queu=redis://:${SECRET}@127.0.0.1:1`], '--queu=redis://***@'],
])('%j is refused without the password', async (words, message) => {
  const { code, stderr } = await sweepFolder(WELLS, TILTS).run(words);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toContain(SECRET);
});

describe.skipIf(!hasRedis)('on a real Redis', () => {
  test('workers give what one thread gives, and leave nothing behind', async () => {
    const redis = await startRedis(SECRET);
    const folder = sweepFolder(WELLS, TILTS, { 'disc.nl': DISC });
    const env = { SUPERBASIC_REDIS_PASSWORD: SECRET };
    const worker = folder.start(['worker', '--queue', redis.url, '--jobs', '2'], { env });
    const queue = ['--queue', redis.url.replace('//', `//:${SECRET}@`)];

    const starts = ['--starts', '6', '--seed', '3'];
    const table = await folder.tableFrom(...starts, '--jobs', '1');
    expect(await folder.tableFrom(...starts, ...queue)).toBe(table);
    const hunts = async (place: string[]) =>
      (await folder.solve([...starts, ...place, 'm.model', 'disc.nl'])).results.map(
        ({ seconds, ...rest }) => rest,
      );
    const queued = await hunts(queue);
    expect(queued).toMatchObject([{ starts: 6 }, { starts: 6 }]);
    expect(queued).toEqual(await hunts(['--jobs', '1']));

    const wrong = await folder.run([...SWEEP, '--queue', redis.url.replace('//', '//:wrong@')]);
    expect(wrong.stderr).toBe(
      `cannot reach Redis at ${redis.url}: it refuses the user or the password\n`,
    );

    worker.child.kill('SIGINT');
    const { code, stderr } = await worker.ended;
    expect([code, stderr.includes(SECRET)]).toEqual([0, false]);
    const keys = redis.ask('keys', '*').split('\n');
    expect(keys.filter((key) => !/^bull:superbasic:[a-z-]+$/.test(key))).toEqual([]);
  });

  test('a killed worker and a restart of Redis cost only time', async () => {
    const redis = await startRedis();
    const cases = casesOf('a', 3000, 1, 2);
    const whole = sweepFolder(NEAREST_MIX, cases).tableFrom('--jobs', '1');
    const folder = sweepFolder(NEAREST_MIX, cases);
    const serve = () => folder.start(['worker', '--queue', redis.url, '--jobs', '1']);
    const doomed = serve();
    const sweep = folder.start([...SWEEP, '--queue', redis.url]);

    await until(() => folder.written() > 0);
    await redis.kill();
    await until(() => sweep.stderr().includes('lost Redis'));
    await redis.start();
    const before = folder.written();
    await until(() => folder.written() > before);

    // It is frozen first, so that it is known to die with a job in hand.
    await until(() => {
      doomed.child.kill('SIGSTOP');
      return redis.ask('llen', 'bull:superbasic:active') !== '0' || !doomed.child.kill('SIGCONT');
    });
    doomed.child.kill('SIGKILL');
    serve();
    expect(await sweep.ended).toMatchObject({ code: 0 });
    expect(folder.read('out.csv')).toBe(await whole);
  });
});
