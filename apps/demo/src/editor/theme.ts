import { EditorView } from '@codemirror/view';

const underline = (colour: string) => ({
  backgroundImage: 'none',
  textDecoration: `underline wavy ${colour}`,
  textDecorationSkipInk: 'none',
  textUnderlineOffset: '3px',
});

/** Its colours are the page's, so it follows the page into dark mode. */
export const theme = EditorView.theme({
  '&': { height: '100%', fontSize: 'var(--code-size)' },
  '&.cm-focused': { outline: 'none' },
  // An outline would pass under the gutter.
  '&.cm-focused::after': {
    content: '""',
    position: 'absolute',
    inset: '3px',
    zIndex: '250',
    border: '1.5px solid var(--accent)',
    borderRadius: '6px',
    pointerEvents: 'none',
  },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55' },
  '.cm-content': { padding: '10px 0', caretColor: 'var(--ink)' },
  '.cm-gutters': { background: 'var(--card)', color: 'var(--muted)', border: 'none' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '32px', opacity: '0.7' },
  '.cm-lintRange-error': underline('var(--bad)'),
  '.cm-lintRange-warning': underline('var(--warm)'),
  '.cm-tooltip, .cm-panels': {
    background: 'var(--card)',
    color: 'var(--ink)',
    border: '1px solid var(--line)',
    borderRadius: '6px',
  },
  '.cm-tooltip': { maxWidth: 'min(30rem, 90vw)', boxShadow: '0 6px 20px #0003' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 8px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': {
    background: 'var(--accent)',
    color: 'var(--card)',
  },
  '.cm-tooltip.cm-completionInfo': { padding: '6px 10px', width: '18rem' },
  '.cm-panel.cm-panel-lint ul [aria-selected]': { background: 'var(--line)' },
  '.tok-comment': { color: 'var(--muted)' },
  '.tok-keyword': { color: 'var(--accent)', fontWeight: '600' },
  '.tok-number, .tok-string': { color: 'var(--warm)' },
  '.tok-labelName': { color: 'var(--violet)' },
});
