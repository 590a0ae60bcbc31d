import { defineConfig } from 'vitepress';

const PACKAGES = [
  'sqp',
  'model',
  'fit',
  'sweep',
  'qp',
  'formats',
  'nag-compat',
  'sparse-la',
  'options-parser',
];

function section(text: string, pages: Record<string, string>) {
  return { text, items: Object.entries(pages).map(([page, text]) => ({ text, link: `/${page}` })) };
}

export default defineConfig({
  title: 'Superbasic',
  description: 'Sparse nonlinear optimisation in TypeScript',
  lang: 'en-GB',
  head: [['link', { rel: 'icon', href: '/logo.svg' }]],
  srcExclude: ['tools/**'],
  markdown: { languageAlias: { fortran: 'fortran-free-form' } },
  themeConfig: {
    logo: '/logo.svg',
    search: { provider: 'local' },
    nav: [
      { text: 'Guide', link: '/getting-started' },
      { text: 'Options', link: '/options' },
      { text: 'API', link: '/api/' },
      // The playground is an app of its own, which the site's router must not take for a page.
      { text: 'Playground', link: '/demo/', target: '_self' },
    ],
    sidebar: [
      section('Guides', {
        'getting-started': 'Getting started',
        modelling: 'Optimisation from JavaScript',
        fitting: 'Fits and equations',
        'many-solves': 'Multistart and sweeps',
        'recipes-models': 'Recipes with models',
        solving: 'The sparse form',
        'linear-quadratic': 'LPs and QPs',
        browser: 'Script tags and CommonJS',
        porting: 'Porting from NAG',
        'command-line': 'The command line',
        playground: 'The playground',
      }),
      section('Reference', {
        statuses: 'Statuses',
        options: 'Options',
        formats: 'File formats',
        'nag-files': 'Options, print and basis files',
        compatibility: 'Compatibility with NAG',
        limits: 'Limits',
      }),
      section('Background', {
        method: 'The method',
        'qp-method': 'The QP methods',
        architecture: 'Architecture',
        benchmarks: 'Benchmarks',
      }),
      section('API', {
        'api/': 'Index',
        ...Object.fromEntries(PACKAGES.map((name) => [`api/${name}`, name])),
      }),
    ],
    outline: [2, 3],
    footer: { message: 'MIT licence. Not affiliated with NAG or with the authors of SNOPT.' },
  },
});
