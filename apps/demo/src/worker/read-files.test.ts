import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bytesOf } from '../file-bytes.js';
import { linearFile, nonlinearFile } from '../testing/files.js';
import { readFiles } from './read-files.js';

const MIB = 2 ** 20;
const zeros = (size: number) => new File([gzipSync(new Uint8Array(size))], 'zeros.gz');

test('gzip expands up to the limit, and no further', async () => {
  expect((await bytesOf(zeros(MIB), MIB)).length).toBe(MIB);
  await expect(bytesOf(zeros(MIB + 1), MIB)).rejects.toThrow(
    'zeros.gz: once expanded, the file is larger than the limit of 1 MiB.',
  );
});

test('a file past the limit is refused unread', async () => {
  const file = new File([new Uint8Array(MIB + 1)], 'big.mps');
  await expect(bytesOf(file, MIB)).rejects.toThrow('big.mps: the file is larger than the limit');
});

test('cut-off gzip data is named as such', async () => {
  const file = new File([gzipSync(linearFile()).subarray(0, 40)], 'cut.mps.gz');
  await expect(readFiles([file])).rejects.toThrow('cut.mps.gz: the gzip data is cut off');
});

test('a malformed file is refused with its name and line', async () => {
  const file = new File([linearFile().replace('y cost 2', 'y cost two')], 'bad.mps');
  await expect(readFiles([file])).rejects.toThrow(/^bad\.mps, line 7: .*two/);
});

test('a .nl file is known without its ending, and takes its names', async () => {
  const files = [new File(['east\nnorth\n'], 'disc.col'), new File([nonlinearFile], 'disc')];
  expect((await readFiles(files)).problem.variableNames).toEqual(['east', 'north']);
  await expect(readFiles(files.slice(0, 1))).rejects.toThrow('together with');
  await expect(readFiles([files[1], files[1]])).rejects.toThrow('one problem at a time');
});

test('crossed bounds are refused by name', async () => {
  const file = new File([linearFile('oats').replace('ENDATA', ' LO bnd oats 2\nENDATA')], 'a.mps');
  await expect(readFiles([file])).rejects.toThrow('a.mps: No value of oats');
});
