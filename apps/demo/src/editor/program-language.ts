import { EditorState } from '@codemirror/state';
import { language, NUMBER } from './language.js';

/** TypeScript that is there to be read. */
export const programLanguage = [
  language('Program', [
    [/^(\/\/.*|\/\*.*\*\/)/, 'comment'],
    [/^'[^']*'|^`[^`]*`/, 'string'],
    [/^(import|export|from|const|function|if|return|new)\b/, 'keyword'],
    [/^[ex]04\w+/, 'labelName'],
    NUMBER,
  ]),
  EditorState.readOnly.of(true),
];
