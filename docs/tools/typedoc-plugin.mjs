import { readFileSync } from 'node:fs';
import { qpOptionTable } from '@superbasic/qp/internal';
import { optionTable } from '@superbasic/sqp/internal';
import { Comment, Converter } from 'typedoc';

/** The types of the options are made from tables, so their descriptions are not doc comments. */
function describeOptions({ children }, table) {
  for (const option of children.filter(({ name }) => name in table)) {
    option.comment = new Comment([{ kind: 'text', text: table[option.name].description }]);
  }
}

function describePackage(module) {
  module.name = module.name.replace(/\/src$/, '');
  const { description } = JSON.parse(readFileSync(`../packages/${module.name}/package.json`));
  module.comment = new Comment([{ kind: 'text', text: description }]);
}

export function load({ converter }) {
  converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.children) describePackage(module);
    describeOptions(project.getChildByName('sqp.Options'), optionTable);
    describeOptions(project.getChildByName('qp.QpOptions'), qpOptionTable);
  });
}
