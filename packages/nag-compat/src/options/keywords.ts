import { type Keyword, Vocabulary } from '@superbasic/options-parser';
import { defaultSettings } from '@superbasic/sqp/internal';
import { facadeParameters, idleParameters } from './facade-table.js';
import { descriptionOf, type Parameter, phraseOf, rangeOf, shown } from './parameter.js';
import { solverParameters } from './solver-table.js';

/** What a keyword does: it sets a parameter, to `value` if the keyword stands alone. */
export interface Meaning {
  readonly parameter: Parameter;
  readonly value?: number;
}

/** A parameter's place in this list is its place in the arrays IW and RW. */
export const parameters: readonly Parameter[] = /* @__PURE__ */ allParameters();
export const vocabulary = /* @__PURE__ */ makeVocabulary();
const places = /* @__PURE__ */ new Map(parameters.map(({ keyword }, place) => [keyword, place]));

export function placeOf(keyword: string): number {
  const place = places.get(keyword);
  if (place === undefined) throw new Error(`"${keyword}" is not in the table of keywords`);
  return place;
}

function allParameters(): Parameter[] {
  return [...solverParameters(), ...facadeParameters(), ...idleParameters()];
}

function makeVocabulary(): Vocabulary<Meaning> {
  return new Vocabulary(parameters.flatMap(keywordsOf));
}

function keywordsOf(parameter: Parameter): Keyword<Meaning>[] {
  const { keyword, type, synonyms = [], phrases = {} } = parameter;
  const keywords: Keyword<Meaning>[] = [];
  if (type !== 'choice') {
    const meaning = { parameter };
    for (const phrase of [keyword, ...synonyms]) keywords.push({ phrase, takes: type, meaning });
  }
  for (const [phrase, value] of Object.entries(phrases)) {
    const synonym = keywords.find(({ meaning }) => meaning.value === value);
    keywords.push({ phrase, takes: 'nothing', meaning: synonym?.meaning ?? { parameter, value } });
  }
  return keywords;
}

/** A keyword, for a reference page or an editor. */
export interface KeywordInfo {
  readonly keyword: string;
  readonly synonyms: readonly string[];
  readonly takes: Keyword<unknown>['takes'];
  /** E04VHF's default, in words. For a keyword that stands alone, the one in force by default. */
  readonly default: string;
  /** The solver's own default, which holds outside E04VHF. Empty where `setting` is. */
  readonly solverDefault: string;
  /** The allowed values, in words; empty if any will do. */
  readonly range: string;
  readonly description: string;
  /** `log` options shape the print file, `routines` act in E04VHF alone, and `none` nowhere. */
  readonly scope: Parameter['scope'];
  /** The option of `@superbasic/sqp` that it sets, or an empty string. */
  readonly setting: string;
}

/** Every keyword, with its synonyms gathered under it. */
export function listKeywords(): KeywordInfo[] {
  return parameters.flatMap((parameter) => {
    const keywords = keywordsOf(parameter);
    return [...new Set(keywords.map(({ meaning }) => meaning))].map((meaning) => {
      const [first, ...others] = keywords.filter((keyword) => keyword.meaning === meaning);
      return {
        keyword: first.phrase,
        synonyms: others.map(({ phrase }) => phrase),
        takes: first.takes,
        default: defaultText(parameter),
        solverDefault: solverDefaultText(parameter),
        range: first.takes === 'nothing' ? '' : (rangeOf(parameter)?.text ?? ''),
        description: `${parameter.scope === 'none' ? 'No effect. ' : ''}${descriptionOf(parameter)}`,
        scope: parameter.scope,
        setting: parameter.setting ?? '',
      };
    });
  });
}

function valueText(parameter: Parameter, value: number): string {
  if (parameter.type === 'choice') return phraseOf(parameter, value) ?? 'off';
  return Number.isNaN(value) ? '' : value === Infinity ? 'no limit' : shown(value);
}

export function defaultText(parameter: Parameter): string {
  const given = parameter.default;
  return typeof given === 'number' ? valueText(parameter, given) : given.text;
}

export function solverDefaultText(parameter: Parameter): string {
  if (!parameter.setting) return '';
  const value = fromSolver(parameter, defaultSettings[parameter.setting]);
  return typeof value === 'number' ? valueText(parameter, value) : value;
}

/** Our value for one of the solver's, or the solver's word if no keyword gives it. */
export function fromSolver({ codes = {} }: Parameter, value: unknown): number | string {
  const code = Object.entries(codes).find(([, native]) => native === value);
  if (code) return Number(code[0]);
  return typeof value === 'number' ? value : String(value);
}

/** One of the solver's messages, with keywords for the names of its options. */
export function inKeywords(message: string): string {
  return message
    .replace('scaling: "all"', '"Scale option 2"')
    .replace(/\b[a-z]+[A-Z]\w+/g, (name) => {
      const parameter = parameters.find(({ setting }) => setting === name);
      return parameter ? `"${parameter.keyword}"` : name;
    });
}
