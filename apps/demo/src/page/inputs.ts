import { decodeText, limits } from '@superbasic/options-parser';
import { Editor } from '../editor/editor.js';
import { modelLanguage } from '../editor/model-language.js';
import { optionsLanguage } from '../editor/options-language.js';
import { programLanguage } from '../editor/program-language.js';
import { type Scene, sampleFile } from '../gallery/scenes.js';
import type { Refusal, Source } from '../protocol.js';
import { byId } from './dom.js';
import { draftOf, saveDraft } from './drafts.js';
import { SliderPanel } from './slider-panel.js';
import { connectTabs } from './tabs.js';

export type Change = 'model' | 'options' | 'slider';

const TAB_LABELS = { text: 'Model', nag: 'Program', files: 'File' };

/** The card in which a problem and its options are stated. */
export class Inputs {
  #scene: Scene | undefined;
  #files: readonly File[] = [sampleFile];
  #isSliding = false;
  readonly #selectTab = connectTabs(byId('input-tabs'));

  readonly #problem = new Editor(byId('problem-editor'), (text) => {
    if (this.#scene) saveDraft(this.#scene, 'text', text);
    this.#sliders.show(text);
    this.onChange(this.#isSliding ? 'slider' : 'model');
  });

  readonly #options = new Editor(byId('options-editor'), (text) => {
    if (this.#scene) saveDraft(this.#scene, 'options', text);
    this.onChange('options');
  });

  readonly #sliders = new SliderPanel(byId('sliders'), (slider, value) => {
    this.#isSliding = true;
    this.#problem.replace(value, slider);
    this.#isSliding = false;
  });

  constructor(private readonly onChange: (change: Change) => void) {}

  open(scene: Scene): void {
    const { input } = scene;
    const text = draftOf(scene, 'text');
    this.#scene = scene;
    this.#problem.load(text, input === 'nag' ? programLanguage : modelLanguage);
    this.#options.load(draftOf(scene, 'options'), optionsLanguage(input === 'nag'));
    this.#sliders.show(text);
    byId('problem-tab').textContent = TAB_LABELS[input];
    byId('problem-editor').hidden = input === 'files';
    byId('drop-zone').hidden = input !== 'files';
    this.#selectTab(input === 'nag' ? 'options-tab' : 'problem-tab');
  }

  get source(): Source {
    const kind = this.#scene?.input;
    if (kind === 'text') return { kind, text: this.#problem.text };
    if (kind === 'nag') return { kind };
    return { kind: 'files', files: this.#files };
  }

  get options(): string {
    return this.#options.text;
  }

  /** Puts the scene's own texts back, as edits that can be undone. */
  reset(): void {
    if (this.#scene?.input === 'text') this.#problem.replace(this.#scene.text);
    if (this.#scene) this.#options.replace(this.#scene.options);
  }

  takeProblem(files: readonly File[]): void {
    this.#files = files;
    byId('file-names').textContent = files.map(({ name }) => name).join(', ');
  }

  async takeOptions(file: File): Promise<void> {
    if (file.size > limits.size) throw new Error(`it is larger than ${limits.size} bytes`);
    this.#options.replace(decodeText(new Uint8Array(await file.arrayBuffer())));
    this.#selectTab('options-tab');
  }

  /** Underlines the fault in the model, or nothing. */
  mark(refusal?: Refusal): void {
    this.#problem.mark(refusal?.span && { ...refusal.span, message: refusal.message });
  }
}
