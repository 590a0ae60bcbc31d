import { scenes } from './gallery/scenes.js';
import { byId, element } from './page/dom.js';
import { acceptFiles } from './page/file-drop.js';
import { Playground } from './page/playground.js';

const playground = new Playground();
const links = scenes.map(({ id, label }) => element('a', { href: `#${id}` }, label));
byId('gallery').append(...links);

function followAddress(): void {
  const index = Math.max(
    0,
    scenes.findIndex(({ id }) => location.hash === `#${id}`),
  );
  for (const [k, link] of links.entries()) link.ariaCurrent = k === index ? 'page' : null;
  playground.open(scenes[index]);
}

window.addEventListener('hashchange', followAddress);
followAddress();

acceptFiles(({ problem, options }) => {
  if (problem.length > 0 && location.hash !== '#file') {
    history.pushState(null, '', '#file');
    followAddress();
  }
  playground.take(problem, options);
});
