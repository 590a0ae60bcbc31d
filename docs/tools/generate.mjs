// Makes what the site takes from the code: the tables of options, and a copy of the playground.
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { listKeywords } from '@superbasic/nag-compat/internal';
import { methodOptions, qpOptionTable } from '@superbasic/qp/internal';
import { optionTable } from '@superbasic/sqp/internal';

const code = (text) => `\`${text}\``;
const plain = (text) => text.replace(/[|<*_]/g, '\\$&');
const sentence = (range) => `${range[0].toUpperCase()}${range.slice(1)}.`;
const quotesAsCode = (text) => plain(text).replace(/"([\w-]+)"/g, (_, word) => code(`'${word}'`));

function writeTable(name, head, rows) {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  writeFileSync(`generated/${name}.md`, `${lines.join('\n')}\n`);
}

function literal(value) {
  if (typeof value === 'string') return `'${value}'`;
  const isExtreme = typeof value === 'number' && value !== 0 && (value < 1e-3 || value >= 1e6);
  return isExtreme ? value.toExponential().replace('+', '') : String(value);
}

function writeOptions(name, table, shared = {}) {
  const rows = Object.entries(table)
    .filter(([key, spec]) => shared[key] !== spec)
    .map(([key, spec]) => [
      code(key),
      code(literal(spec.default)),
      quotesAsCode(`${spec.description} ${sentence(spec.range)}`),
    ]);
  writeTable(`${name}-options`, ['Option', 'Default', 'Meaning'], rows);
}

function keywordRow(info) {
  const defaults = new Set([info.default, info.solverDefault].filter(Boolean));
  const sentences = [
    quotesAsCode(info.description),
    info.range && plain(sentence(info.range)),
    info.setting && `Sets ${code(info.setting)}.`,
    info.synonyms.length > 0 && `Also ${info.synonyms.map(code).join(', ')}.`,
  ];
  return [code(info.keyword), plain([...defaults].join('; ')), sentences.filter(Boolean).join(' ')];
}

function writeKeywords(scope) {
  const rows = listKeywords().filter((info) => info.scope === scope);
  writeTable(`${scope}-keywords`, ['Keyword', 'Default', 'Meaning'], rows.map(keywordRow));
}

mkdirSync('generated', { recursive: true });
writeOptions('sqp', optionTable, methodOptions);
writeOptions('qp', qpOptionTable, methodOptions);
writeOptions('method', methodOptions);
for (const scope of ['solver', 'log', 'routines', 'none']) writeKeywords(scope);

cpSync('../apps/demo/src/logo.svg', 'public/logo.svg');
rmSync('public/demo', { recursive: true, force: true });
cpSync('../apps/demo/dist', 'public/demo', { recursive: true });
