import { StreamLanguage } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';

/** A pattern that is anchored at its start, and the style of what it matches. */
type Rule = readonly [pattern: RegExp, style: string];

export const NUMBER: Rule = [/^(\d+(\.(?!\.)\d*)?|\.\d+)([de][-+]?\d+)?/i, 'number'];

/** Colouring by the first rule that matches, and a name for screen readers. */
export function language(name: string, rules: readonly Rule[]): Extension {
  return [
    EditorView.contentAttributes.of({ 'aria-label': name }),
    StreamLanguage.define({
      token(stream) {
        const rule = rules.find(([pattern]) => stream.match(pattern));
        if (!rule && !stream.match(/^[\p{L}\p{N}_]+/u)) stream.next();
        return rule?.[1] ?? null;
      },
    }),
  ];
}
