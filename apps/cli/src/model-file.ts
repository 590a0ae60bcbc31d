import { decode } from '@superbasic/formats/internal';
import { type DecimalMark, listsFor, namesIn, readTable } from '@superbasic/formats/table';
import { FormulaError, InputError, Model } from '@superbasic/model';
import type { ModelSource } from '@superbasic/sweep/internal';
import { BadInput } from './bad-input.js';
import { located, readInput } from './files.js';

/** What model text is given from outside. */
export interface ModelInputs {
  data?: string[];
  decimal?: DecimalMark;
  param?: (readonly [name: string, value: number])[];
}

const LISTED_COLUMNS = 20;

/** Reads model text, with the columns of its tables and the values of its parameters. */
export function readModel(path: string, bytes: Uint8Array, inputs: ModelInputs) {
  const text = located(path, () => decode(bytes));
  const { lists, columns, warnings } = readData(text, inputs);
  const { param = [] } = inputs;
  const used = namesIn(text);
  for (const [name] of param) {
    if (lists.has(name)) throw new BadInput(`--param ${name}: this is a column of the data`);
  }
  const where = Object.fromEntries([...lists, ...param.filter(([name]) => used.has(name))]);
  const model = modelOf(path, text, where, columns);
  const { variables, constraints, parameters } = model.contents;
  if (variables.length === 0) throw new BadInput(`${path}: the model has no variables`);

  // What is left may be an entry of an array, such as price[2].
  const entries = param.filter(([name]) => !used.has(name));
  for (const [name, value] of entries) {
    const parameter = parameters.find((each) => each.name === name);
    if (!parameter) throw new BadInput(`--param ${name}: ${path} has no such parameter`);
    parameter.value = value;
  }
  const outline = {
    variables: variables.length,
    rows: constraints.length,
    variableNames: variables.map(({ name }) => name),
    rowNames: constraints.map(({ name }) => name),
  };
  const source: ModelSource = { format: 'model', text, where, entries };
  return { model, source, outline, warnings };
}

function readData(text: string, { data = [], decimal }: ModelInputs) {
  const lists = new Map<string, Float64Array>();
  const [columns, warnings]: string[][] = [[], []];
  for (const path of data) {
    const table = located(path, () => readTable(readInput(path), { decimal }));
    const found = located(path, () => listsFor(text, table));
    for (const [name, list] of found) {
      if (lists.has(name))
        throw new BadInput(`${path}: an earlier table has a column "${name}" too`);
      lists.set(name, list);
    }
    for (const { name } of table.columns) columns.push(name);
    for (const warning of table.warnings) warnings.push(`${path}: ${warning}`);
    if (found.size === 0) warnings.push(`${path}: the model uses none of its columns`);
  }
  return { lists, columns, warnings };
}

function modelOf(
  path: string,
  text: string,
  where: Record<string, number | Float64Array>,
  columns: string[],
): Model {
  try {
    return new Model(text, { where });
  } catch (error) {
    if (error instanceof InputError) throw new BadInput(`${path}: given as data, ${error.message}`);
    if (!(error instanceof FormulaError)) throw error;
    const { line, column, fault, message } = error;
    const hint =
      columns.length > 0 && /^the name .* is unknown/.test(fault)
        ? `. The data's columns are ${columns.slice(0, LISTED_COLUMNS).join(', ')}`
        : '';
    const excerpt = message.slice(message.indexOf('\n'));
    throw new BadInput(`${path}:${line}:${column}: ${fault}${hint}${excerpt}`);
  }
}
