import { byId } from './dom.js';

/** Shows a message in a dialog, with any text that there is to copy. */
export function showNotice(title: string, message: string, text = ''): void {
  const box = byId('notice-text') as HTMLTextAreaElement;
  byId('notice-title').textContent = title;
  byId('notice-message').textContent = message;
  box.value = text;
  box.hidden = text === '';
  (byId('notice') as HTMLDialogElement).showModal();
  box.setSelectionRange(0, text.length, 'backward');
  box.scrollTop = 0;
}

/** Puts text on the clipboard. It is shown too, since a page may be refused the clipboard. */
export async function copy(title: string, about: string, make: () => string | Promise<string>) {
  let text: string;
  try {
    text = await make();
  } catch (error) {
    showNotice(title, (error as Error).message);
    return;
  }
  try {
    await navigator.clipboard.writeText(text);
    showNotice(title, `Copied. ${about}`, text);
  } catch {
    showNotice(title, `Copy it from here. ${about}`, text);
  }
}
