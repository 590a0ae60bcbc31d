import type { Scene } from './gallery/scenes.js';
import { openedScene, sceneNamed, scenes, sharedScene } from './gallery/scenes.js';
import { deliveryOf } from './page/delivery.js';
import { connectDocsLink } from './page/docs-link.js';
import { byId, element } from './page/dom.js';
import { draftOf } from './page/drafts.js';
import { acceptFiles } from './page/file-drop.js';
import { showNotice } from './page/notice.js';
import { Playground } from './page/playground.js';
import { isShareLink, sharedIn } from './sharing/link.js';

const playground = new Playground();
const links = scenes.map(({ id, label }) => element('a', { href: `#${id}` }, label));
byId('gallery').append(...links);
connectDocsLink();

let opened: Scene | undefined;

function show(scene: Scene): void {
  for (const [k, link] of links.entries()) link.ariaCurrent = scenes[k] === scene ? 'page' : null;
  playground.open(scene);
}

function goTo(scene: Scene): void {
  if (location.hash !== `#${scene.id}`) history.pushState(null, '', `#${scene.id}`);
  show(scene);
}

async function followAddress(): Promise<void> {
  const { hash } = location;
  if (!isShareLink(hash)) {
    show(opened && hash === `#${opened.id}` ? opened : sceneNamed(hash.slice(1)));
    return;
  }
  try {
    const shared = await sharedIn(hash);
    if (location.hash === hash) show(sharedScene(shared.scene, shared));
  } catch (error) {
    show(playground.scene ?? scenes[0]);
    showNotice('The link was not opened', (error as Error).message);
  }
}

/** Data is for the model in view if that is the user's own, and otherwise for a fit. */
function takesData(scene: Scene | undefined): boolean {
  return scene?.id === 'model' ? draftOf(scene, 'text') !== scene.text : scene?.isVisitor === true;
}

async function takeFiles(files: readonly File[]): Promise<void> {
  const delivery = await deliveryOf(files);
  const { model, data, problem } = delivery;
  if (model) {
    opened = openedScene(model.name, model.text);
    goTo(opened);
  } else if (problem.length > 0) goTo(sceneNamed('file'));
  else if (data !== undefined && !takesData(playground.scene)) goTo(sceneNamed('fit'));
  playground.take(delivery);
}

window.addEventListener('hashchange', followAddress);
followAddress();
acceptFiles((files) =>
  takeFiles(files).catch(({ message }: Error) => showNotice('The files were not opened', message)),
);
