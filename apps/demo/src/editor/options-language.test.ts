import { CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import { EditorState } from '@codemirror/state';
import { expect, test } from 'vitest';
import { faultsIn, keywordSource } from './options-language.js';

function marked(text: string, forRoutines = false) {
  const { doc } = EditorState.create({ doc: text });
  return faultsIn(doc, forRoutines).map(({ from, to, severity }) => [
    severity,
    text.slice(from, to),
  ]);
}

function completions(doc: string, forRoutines = false) {
  const context = new CompletionContext(EditorState.create({ doc }), doc.length, false);
  return keywordSource(forRoutines)(context) as CompletionResult | null;
}

test('every bad line is marked at its fault', () => {
  expect(marked('Begin\n  Banana 3\nMajor iterations 1,5\nEnd')).toEqual([
    ['error', 'Banana'],
    ['error', '1,5'],
  ]);
});

test('a fault of the whole file marks a line that exists', () => {
  expect(marked('Begin\nMaximize')).toEqual([['error', 'Maximize']]);
  expect(marked('')).toEqual([['error', '']]);
});

test('an option of E04VHF alone is noted, and not offered, elsewhere', () => {
  const text = 'Begin\nDerivative option 0\nEnd';
  expect(marked(text, true)).toEqual([]);
  expect(marked(text)).toEqual([['warning', 'Derivative option 0']]);
  const labels = (forRoutines: boolean) =>
    completions('Der', forRoutines)?.options.map(({ label }) => label);
  expect(labels(true)).toContain('Derivative option');
  expect(labels(false)).not.toContain('Derivative option');
});

test('completion replaces the whole phrase, and keeps out of values and comments', () => {
  expect(completions('Begin\n  major it')?.from).toBe(8);
  for (const line of ['Major iterations 5', '* major', 'End']) expect(completions(line)).toBeNull();
});
