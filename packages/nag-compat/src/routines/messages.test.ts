import { expect, test } from 'vitest';
import * as routines from '../index.js';
import { curve, disc } from '../testing/models.js';
import { Program } from '../testing/program.js';

const call = (name: string, count: number) => () =>
  Reflect.apply(Reflect.get(routines, name), undefined, Array(count).fill(0));

test.each([
  ['e04vhf', 43, 'NINF and SINF'],
  ['e04vjf', 25, 'NEA and NEG'],
  ['e04vrf', 6, 'IVALUE'],
  ['e04vsf', 6, 'RVALUE'],
])("%s with Fortran's %d arguments is told to leave out %s", (name, count, outputs) => {
  expect(call(name, count)).toThrow(new RegExp(`has ${count} arguments.*leave out ${outputs},`));
});

test.each(Object.entries(routines).filter(([name]) => /^[ex]04/.test(name)))(
  '%s counts its arguments',
  (name, { length }) => {
    expect(call(name, length + 1)).toThrow(`${name.toUpperCase()} has ${length + 1} arguments`);
    expect(call(name, 0)).toThrow(new RegExp(`but takes (1 or )?${length}\\.`));
  },
);

test('a limit is followed by the way to go on in NAG terms', () => {
  const { message } = new Program(disc, 'Major iterations 1').solve();
  expect(message).toMatch(/call E04VHF with START = 2\.$/);
});

test('STATUS is named where USRFUN set it, and F where F is NaN', () => {
  const setting = (status: number) => new Program({ ...disc, functions: () => status }).solve();
  expect(setting(-1).message).toContain('USRFUN set STATUS = -1, at X(1) = 0.3');
  expect(setting(-2).message).toContain('USRFUN set STATUS to -2 or less');
  const { message } = new Program(curve(-1, Math.log, (x) => 1 / x)).solve();
  expect(message).toContain('is NaN');
});
