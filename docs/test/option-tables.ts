import { listKeywords } from '@superbasic/nag-compat/internal';
import { methodOptions, qpOptionTable } from '@superbasic/qp/internal';
import { optionTable } from '@superbasic/sqp/internal';

type Declarations = Record<string, { default: unknown; description: string; range: string }>;
type Keyword = ReturnType<typeof listKeywords>[number];

const code = (text: string) => `\`${text}\``;
const plain = (text: string) => text.replace(/[|<*_]/g, '\\$&');
const sentence = (range: string) => `${range[0].toUpperCase()}${range.slice(1)}.`;
const quotesAsCode = (text: string) =>
  plain(text).replace(/"([\w-]+)"/g, (_, word) => code(`'${word}'`));

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |\n`).join('');
}

function literal(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  const isExtreme = typeof value === 'number' && value !== 0 && (value < 1e-3 || value >= 1e6);
  return isExtreme ? value.toExponential().replace('+', '') : String(value);
}

function options(declarations: Declarations, shared: Declarations = {}): string {
  const rows = Object.entries(declarations)
    .filter(([key, spec]) => shared[key] !== spec)
    .map(([key, spec]) => [
      code(key),
      code(literal(spec.default)),
      quotesAsCode(`${spec.description} ${sentence(spec.range)}`),
    ]);
  return table(['Option', 'Default', 'Meaning'], rows);
}

function keywordRow(info: Keyword): string[] {
  const defaults = new Set([info.default, info.solverDefault].filter(Boolean));
  const sentences = [
    quotesAsCode(info.description),
    info.range && plain(sentence(info.range)),
    info.setting && `Sets ${code(info.setting)}.`,
    info.synonyms.length > 0 && `Also ${info.synonyms.map(code).join(', ')}.`,
  ];
  return [code(info.keyword), plain([...defaults].join('; ')), sentences.filter(Boolean).join(' ')];
}

function keywords(scope: Keyword['scope']): string {
  const rows = listKeywords().filter((info) => info.scope === scope);
  return table(['Keyword', 'Default', 'Meaning'], rows.map(keywordRow));
}

/** The tables of options.md, as the solvers' declarations make them. */
export const optionTables: Record<string, string> = {
  'sqp-options': options(optionTable, methodOptions),
  'qp-options': options(qpOptionTable, methodOptions),
  'method-options': options(methodOptions),
  'solver-keywords': keywords('solver'),
  'log-keywords': keywords('log'),
  'routines-keywords': keywords('routines'),
  'none-keywords': keywords('none'),
};
