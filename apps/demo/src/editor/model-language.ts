import { EditorView } from '@codemirror/view';
import { language, NUMBER } from './language.js';

export const modelLanguage = [
  language('Model', [
    [/^#.*/, 'comment'],
    [/^(var|param|let|minimize|maximize|subject to|start|in|and|or|not)\b/, 'keyword'],
    [/^[\p{L}_][\p{L}\p{N}_]*(?=(\[[^\]]*\])*:)/u, 'labelName'],
    NUMBER,
  ]),
  EditorView.lineWrapping,
];
