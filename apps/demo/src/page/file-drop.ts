import { byId } from './dom.js';

export interface Delivery {
  readonly problem: readonly File[];
  readonly options: File | undefined;
}

const isOptions = ({ name }: File) => /\.(opt|spc|specs?)$/i.test(name);

/** Takes the files that are picked, or dropped anywhere on the page. */
export function acceptFiles(take: (delivery: Delivery) => void): void {
  const deliver = (list: FileList | null | undefined) => {
    const files = Array.from(list ?? []);
    if (files.length === 0) return;
    take({ problem: files.filter((file) => !isOptions(file)), options: files.find(isOptions) });
  };

  const picker = byId('picker') as HTMLInputElement;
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
