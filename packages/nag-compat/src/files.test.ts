import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import * as browser from './browser.js';
import { replaceFile } from './files.js';
import { e04vkf, x04aaf, x04abf, x04acf, x04adf, x04baf } from './index.js';
import { disc, linearProgram } from './testing/models.js';
import { capture, Program } from './testing/program.js';

vi.mock('node:fs', { spy: true });

let folder: string;
const path = (name: string) => join(folder, name);
const text = (name: string) => fs.readFileSync(path(name), 'utf8');
beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'superbasic-'));
});
afterEach(() => {
  for (const unit of [20, 21]) x04adf(unit, 0);
  fs.rmSync(folder, { recursive: true });
});

describe('units on files', () => {
  it('are written, appended to and read', () => {
    fs.writeFileSync(path('a'), 'what was there before\n');
    x04acf(20, path('a'), 1, 0);
    x04baf(20, 'Begin   ');
    x04baf(20, '    ');
    x04acf(20, `${path('a')}   `, 2, 0);
    x04baf(20, 'Iterations 12\nEnd');
    x04baf(-1, 'nowhere');
    expect(text('a')).toBe('Begin\n \nIterations 12\nEnd\n');

    const program = new Program(disc);
    x04acf(20, path('a'), 0, 0);
    e04vkf(20, ...program.state, 0);
    expect(program.integer('Iterations')).toBe(12);
    x04adf(20, 0);
    expect(() => x04baf(20, '')).toThrow('NOUT is 20, but that unit is not open for writing');
  });

  it('fail with an IFAIL for each mode', () => {
    const missing = path('no/such');
    expect([3, 0, 1, 2].map((mode) => x04acf(20, missing, mode, 1).ifail)).toEqual([1, 2, 3, 4]);
    expect(x04acf(20, folder, 0, 1).ifail).toBe(2);
    expect(x04acf(-1, path('a'), 1, 1).message).toContain('IOUNIT = -1');
    expect(x04adf(0.5, 1).ifail).toBe(1);
  });

  it('refuse an options file past the limit', () => {
    fs.writeFileSync(path('big'), '');
    fs.truncateSync(path('big'), 50_000_000);
    x04acf(20, path('big'), 0, 0);
    expect(e04vkf(20, ...new Program(disc).state, 1).message).toContain(
      'larger than 4000000 bytes',
    );
  });

  it.each(['Print file', 'Solution file', 'Punch file'])('are named when a %s fails', (keyword) => {
    fs.writeFileSync(path('out'), 'old');
    x04acf(20, path('out'), 1, 0);
    const program = new Program(disc, `${keyword} 20`);
    vi.mocked(fs.writeFileSync).mockImplementationOnce(() => {
      throw new Error('the disk is full');
    });
    expect(() => program.solve()).toThrow(
      `Unit 20 ("${path('out')}") cannot be written: the disk is full`,
    );
    if (keyword !== 'Print file') expect(text('out')).toBe('old');
  });

  it('keep the solution of each solve', () => {
    x04acf(20, path('out'), 1, 0);
    for (let k = 0; k < 2; k++) new Program(disc, 'Solution file 20').solve(0);
    expect(text('out').match(/Section 1/g)).toHaveLength(2);
  });

  it('let one file be both the old and the new basis', () => {
    x04acf(20, path('basis'), 1, 0);
    new Program(linearProgram(), 'New basis file 20', 'Iterations 20').solve();
    x04acf(20, path('basis'), 1, 0);
    x04acf(21, path('basis'), 0, 0);
    new Program(linearProgram(), 'New basis file 20', 'Old basis file 21').solve(0);
    expect(text('basis').match(/ITN.*/g)).toEqual([expect.stringContaining('Optimal Soln')]);
    expect(fs.readdirSync(folder)).toEqual(['basis']);
  });
});

describe('replacing a file', () => {
  it('leaves the old text in place for as long as the new is incomplete', async () => {
    const real = await vi.importActual<typeof fs>('node:fs');
    replaceFile(path('basis'), 'old');
    let midway = '';
    vi.mocked(fs.writeFileSync).mockImplementationOnce((descriptor) => {
      real.writeFileSync(descriptor, 'half of the n');
      midway = text('basis');
      throw new Error('cut short');
    });
    expect(() => replaceFile(path('basis'), 'half of the new')).toThrow('cut short');
    expect([midway, text('basis'), fs.readdirSync(folder)]).toEqual(['old', 'old', ['basis']]);
  });

  it('follows a link', () => {
    fs.writeFileSync(path('target'), 'old');
    fs.symlinkSync(path('target'), path('link'));
    replaceFile(path('link'), 'new');
    expect(text('target')).toBe('new');
  });
});

describe('units without files', () => {
  it('report a failure of standard output, which the console hides', () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    const errored = vi
      .spyOn(process.stdout, 'errored', 'get')
      .mockReturnValueOnce(new Error('full'));
    expect(() => x04baf(6, 'a')).toThrow('Unit 6 (standard output) cannot be written: full');
    for (const spy of [log, errored]) spy.mockRestore();
  });

  it("are accepted by the browser's X04ACF once they are bound", () => {
    expect(browser.x04acf(20, 'run.opt', 0, 1)).toMatchObject({
      ifail: 2,
      message: expect.stringContaining('bindUnit(20, text)'),
    });
    browser.bindUnit(20, 'Begin\nEnd');
    capture(21);
    expect([browser.x04acf(20, 'run.opt', 0, 1), browser.x04acf(21, 'run.log', 1, 1)]).toEqual([
      { ifail: 0 },
      { ifail: 0 },
    ]);
    expect(browser.x04acf(20, 'run.log', 1, 1).ifail).toBe(3);
  });

  it('include the error and advisory units, which can be set and asked for', () => {
    x04aaf(1, 20);
    x04abf(1, 21);
    expect([x04aaf(0), x04abf(0)]).toEqual([{ nerr: 20 }, { nadv: 21 }]);
    expect(() => x04aaf(2, 6)).toThrow('IFLAG is 2, but must be 0 or 1');
  });
});
