import type { Scene, Texts } from '../gallery/scenes.js';

export type Part = keyof Texts;

/** Holds the drafts as well where storage is forbidden or full, until the page is closed. */
const inMemory = new WeakMap<Scene, Partial<Texts>>();
const keyOf = (scene: Scene, part: Part) => `superbasic-playground/1/${scene.id}/${part}`;

/** What the user last typed, or else the scene's own text. */
export function draftOf(scene: Scene, part: Part): string {
  const stored = () => withStorage(scene, (storage) => storage.getItem(keyOf(scene, part)));
  return inMemory.get(scene)?.[part] ?? stored() ?? scene[part] ?? '';
}

export function saveDraft(scene: Scene, part: Part, text: string): void {
  const key = keyOf(scene, part);
  inMemory.set(scene, { ...inMemory.get(scene), [part]: text });
  withStorage(scene, (storage) => {
    if (text === (scene[part] ?? '')) storage.removeItem(key);
    else storage.setItem(key, text);
  });
}

/** A visitor has no storage, so that a link or a file never replaces the user's own drafts. */
function withStorage<Value>(scene: Scene, use: (storage: Storage) => Value): Value | undefined {
  try {
    return scene.isVisitor ? undefined : use(localStorage);
  } catch {
    return undefined;
  }
}
