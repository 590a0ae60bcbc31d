import { Converter } from 'typedoc';

/** A TypeDoc plugin that calls the module `sqp/src` by its package's name, `sqp`. */
export function load({ converter }) {
  converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.children) module.name = module.name.replace(/\/src$/, '');
  });
}
