import { closeBrackets } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { lintKeymap, setDiagnostics } from '@codemirror/lint';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { theme } from './theme.js';

interface Range {
  readonly from: number;
  readonly to: number;
}

/** Tab is left unbound, so that it always leaves the editor. */
const basics = [
  lineNumbers(),
  history(),
  bracketMatching(),
  closeBrackets(),
  syntaxHighlighting(classHighlighter),
  keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
  theme,
];

export class Editor {
  readonly #view: EditorView;
  readonly #listener: Extension;

  constructor(parent: HTMLElement, onEdit: (text: string) => void) {
    this.#view = new EditorView({ parent });
    this.#listener = EditorView.updateListener.of(({ docChanged }) => {
      if (docChanged) onEdit(this.text);
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Starts afresh, with no history. It is not an edit. */
  load(doc: string, language: Extension): void {
    this.#view.setState(
      EditorState.create({ doc, extensions: [language, basics, this.#listener] }),
    );
  }

  replace(
    insert: string,
    { from, to }: Range = { from: 0, to: this.#view.state.doc.length },
  ): void {
    this.#view.dispatch({ changes: { from, to, insert } });
  }

  /** Underlines one error, or none. */
  mark(error: (Range & { readonly message: string }) | undefined): void {
    const { state } = this.#view;
    const marks = error ? [{ ...error, severity: 'error' as const }] : [];
    this.#view.dispatch(setDiagnostics(state, marks));
  }
}
