import { type KeywordInfo, listKeywords } from '@superbasic/nag-compat/internal';
import { EXIT_CODES } from '../bad-input.js';
import { aligned } from '../output/table.js';
import { settingsOf } from '../settings.js';
import { terminal } from '../threads/terminal.js';

const GROUPS: readonly (readonly [KeywordInfo['scope'], string])[] = [
  ['solver', 'The solver'],
  ['log', 'The print file and basis files'],
  ['routines', 'Accepted, but of effect only in the routine E04VHF'],
  ['none', 'Accepted, but of no effect'],
];

/** Lists the keywords, or checks a file of them. */
export function optionsCommand(path: string | undefined): number {
  terminal.print(path === undefined ? keywordList() : checked(path));
  return EXIT_CODES.optimal;
}

export function keywordList(): string {
  const keywords = listKeywords();
  const groups = GROUPS.map(([scope, title]) => {
    const rows = keywords
      .filter((info) => info.scope === scope)
      .map((info) => [info.keyword, info.solverDefault || info.default, info.description]);
    return [`${title}:`, ...aligned([['keyword', 'default', 'meaning'], ...rows], '  ')].join('\n');
  });
  return groups.join('\n\n');
}

function checked(path: string): string {
  const { solver, keywords } = settingsOf({ options: path });
  const rows = Object.entries({ maximize: keywords.maximize, ...solver })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name, String(value)]);
  const effect =
    rows.length > 0 ? "It sets the solver's options:" : "It keeps the solver's defaults.";
  return [`${path}: no errors. ${effect}`, ...aligned(rows, '  ')].join('\n');
}
