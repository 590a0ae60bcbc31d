import { autocompletion, type Completion, type CompletionSource } from '@codemirror/autocomplete';
import { type Diagnostic, linter } from '@codemirror/lint';
import type { Extension, Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { listKeywords, OptionSet } from '@superbasic/nag-compat/internal';
import { language, NUMBER } from './language.js';

const WORKSPACE_LENGTH = 600;

/** An options file. Some keywords and defaults differ if it is for the routine E04VHF. */
export function optionsLanguage(forRoutines: boolean): Extension {
  return [
    language('Options', [[/^\*.*/, 'comment'], [/^(begin|end)\b/i, 'keyword'], NUMBER]),
    linter(({ state }) => faultsIn(state.doc, forRoutines), { delay: 300 }),
    autocompletion({ override: [keywordSource(forRoutines)], icons: false }),
    EditorView.lineWrapping,
  ];
}

export function faultsIn(doc: Text, forRoutines: boolean): Diagnostic[] {
  const options = forRoutines
    ? new OptionSet(new Int32Array(WORKSPACE_LENGTH), new Float64Array(WORKSPACE_LENGTH))
    : new OptionSet();
  return options.readFile(doc.toString()).map(({ severity, message, line, column, length }) => {
    const { from: start, to: end } = doc.line(Math.min(line, doc.lines));
    const from = Math.min(start + column - 1, end);
    // A fault of the whole file has no length, and takes its line.
    const to = length > 0 ? Math.min(from + length, end) : end;
    return { from, to, message, severity: severity === 'error' ? 'error' : 'warning' };
  });
}

export function keywordSource(forRoutines: boolean): CompletionSource {
  const options = listKeywords()
    .filter(({ scope }) => scope !== 'none' && (forRoutines || scope !== 'routines'))
    .flatMap(({ keyword, synonyms, takes, description, ...defaults }) => {
      const usual = (!forRoutines && defaults.solverDefault) || defaults.default;
      return [keyword, ...synonyms].map(
        (label): Completion => ({
          label,
          apply: takes === 'nothing' ? label : `${label} `,
          info: usual ? `${description} Default: ${usual}.` : description,
          boost: label === keyword ? 1 : 0,
        }),
      );
    });
  return ({ state, pos, explicit }) => {
    const line = state.doc.lineAt(pos);
    const typed = line.text.slice(0, pos - line.from).trimStart();
    const isKeyword = /^[a-z][a-z -]*$/i.test(typed) && !/^(begin|end)\b/i.test(typed);
    return isKeyword || (explicit && typed === '') ? { from: pos - typed.length, options } : null;
  };
}
