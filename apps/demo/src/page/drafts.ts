import type { Scene } from '../gallery/scenes.js';

export type Part = 'text' | 'options';

/** Holds the drafts as well where storage is forbidden or full, until the page is closed. */
const inMemory = new Map<string, string>();
const keyOf = (scene: Scene, part: Part) => `superbasic-playground/1/${scene.id}/${part}`;

/** What the user last typed, or else the scene's own text. */
export function draftOf(scene: Scene, part: Part): string {
  const key = keyOf(scene, part);
  return inMemory.get(key) ?? withStorage((storage) => storage.getItem(key)) ?? scene[part];
}

export function saveDraft(scene: Scene, part: Part, text: string): void {
  const key = keyOf(scene, part);
  inMemory.set(key, text);
  withStorage((storage) => {
    if (text === scene[part]) storage.removeItem(key);
    else storage.setItem(key, text);
  });
}

function withStorage<Value>(use: (storage: Storage) => Value): Value | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
