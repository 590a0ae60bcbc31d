import { listKeywords } from '@superbasic/nag-compat/internal';
import { expect, test, vi } from 'vitest';
import { amplRequest } from './ampl-words.js';

vi.mock('../threads/terminal.js', () => ({ terminal: {} }));

test('every keyword may be sent with its spaces, both ways at once, as Pyomo sends it', () => {
  for (const { keyword, takes } of listKeywords()) {
    const value = takes === 'nothing' ? '' : '1';
    const word = `${keyword}=${value}`;
    expect(amplRequest(`${word} max_iter=3`, [word]), word).toEqual({
      set: ['Major iterations limit 3', `${keyword} ${value}`.trim()],
    });
  }
});

test.each([
  ['qpsolver CG maximize', { set: ['qpsolver CG', 'maximize'] }],
  ['minimize iterations 5', { set: ['minimize', 'iterations 5'] }],
  ['feasible_point= solution=no', { set: ['feasible point', 'solution no'] }],
  ['hessian=Exact method interior version', { hessian: 'exact', method: 'interior', set: [] }],
  ['tol=1e-8 print_level=5', { set: ['Major optimality tolerance 1e-8', 'print level 5'] }],
  ['max_cpu_time=2 wantsol=3 outlev 0', { timeLimit: 2, wantsol: 3, outlev: 0, set: [] }],
])('%j is read', (text, request) => {
  expect(amplRequest(text, [])).toEqual(request);
  expect(amplRequest('', text.split(' '))).toEqual(request);
});
