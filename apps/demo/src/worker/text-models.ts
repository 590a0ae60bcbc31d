import { FormulaError, Model, type Parameter } from '@superbasic/model';
import type { WarmStart } from '@superbasic/sqp';
import { type Data, dataOf } from '../data.js';
import type { TextSource } from '../protocol.js';
import { skeletonOf, slidersIn } from '../sliders.js';

const LISTED_COLUMNS = 20;

export interface TextModel {
  readonly model: Model;
  readonly data: Data;
  warmStart?: WarmStart;
}

/** A fault in a model's text, with its place for the editor. */
export class TextFault extends Error {
  readonly span: { readonly from: number; readonly to: number };

  constructor({ line, column, fault, from, to }: FormulaError, columns: readonly string[]) {
    const isUnknown = columns.length > 0 && /^the name .* is unknown/.test(fault);
    const hint = isUnknown ? ` The data has ${columns.slice(0, LISTED_COLUMNS).join(', ')}.` : '';
    super(`Line ${line}, column ${column}: ${fault}.${hint}`);
    this.span = { from, to };
  }
}

/** Keeps the last model, so that moving a slider needs no new build. */
export class TextModels {
  #last: (TextModel & { readonly key: string }) | undefined;

  get(source: TextSource): TextModel {
    const key = JSON.stringify({ ...source, text: skeletonOf(source.text) });
    if (this.#last?.key !== key) this.#last = { key, ...built(source) };
    for (const { name, value } of slidersIn(source.text))
      parameterOf(this.#last.model, name).value = value;
    return this.#last;
  }
}

function built(source: TextSource): TextModel {
  const data = dataOf(source);
  try {
    return { data, model: new Model(source.text, { where: Object.fromEntries(data.lists) }) };
  } catch (error) {
    throw error instanceof FormulaError ? new TextFault(error, [...data.headers.keys()]) : error;
  }
}

export function parameterOf(model: Model, name: string): Parameter {
  const parameter = model.contents.parameters.find((other) => other.name === name);
  if (!parameter) throw new Error(`The model has no parameter "${name}".`);
  return parameter;
}
