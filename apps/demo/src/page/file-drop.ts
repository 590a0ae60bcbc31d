import { byId } from './dom.js';

/** Takes the files that are picked, or dropped anywhere on the page. */
export function acceptFiles(take: (files: readonly File[]) => void): void {
  const deliver = (list: FileList | null | undefined) => {
    const files = Array.from(list ?? []);
    if (files.length > 0) take(files);
  };

  const picker = byId('picker') as HTMLInputElement;
  byId('choose').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    deliver(picker.files);
    // So that picking the same file again is a change too.
    picker.value = '';
  });

  const onDrag = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    // In the capture phase, or an editor would paste the file's contents.
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle('dragging', event.type === 'dragover');
    if (event.type === 'drop') deliver(event.dataTransfer.files);
  };
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    window.addEventListener(type, onDrag, { capture: true });
  }
}
