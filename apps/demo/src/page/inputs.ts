import { Editor } from '../editor/editor.js';
import { language, NUMBER } from '../editor/language.js';
import { modelLanguage } from '../editor/model-language.js';
import { optionsLanguage } from '../editor/options-language.js';
import { programLanguage } from '../editor/program-language.js';
import { curves } from '../gallery/curves.js';
import { type Scene, sampleFile, type Texts } from '../gallery/scenes.js';
import type { Refusal, Source, TextSource } from '../protocol.js';
import type { Delivery } from './delivery.js';
import { byId, element } from './dom.js';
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
    this.#showControls();
    this.onChange(this.#isSliding ? 'slider' : 'model');
  });

  readonly #options = new Editor(byId('options-editor'), (text) => {
    if (this.#scene) saveDraft(this.#scene, 'options', text);
    this.onChange('options');
  });

  readonly #data = new Editor(byId('data-editor'), (text) => {
    if (this.#scene) saveDraft(this.#scene, 'data', text);
    this.onChange('model');
  });

  readonly #decimal = byId('decimal') as HTMLSelectElement;

  readonly #sliders = new SliderPanel(byId('sliders'), (slider, value) => {
    this.#isSliding = true;
    this.#problem.replace(value, slider);
    this.#isSliding = false;
  });

  constructor(private readonly onChange: (change: Change) => void) {
    this.#decimal.addEventListener('change', () => this.#setDecimal(this.#decimal.value));
    const menu = byId('curves') as HTMLSelectElement;
    for (const [name, text] of Object.entries(curves)) {
      menu.append(element('option', { value: text }, name));
    }
    menu.addEventListener('change', () => this.#problem.replace(menu.value));
  }

  open(scene: Scene): void {
    const { input } = scene;
    const text = draftOf(scene, 'text');
    this.#scene = scene;
    this.#problem.load(text, input === 'nag' ? programLanguage : modelLanguage);
    this.#options.load(draftOf(scene, 'options'), optionsLanguage(input === 'nag'));
    this.#data.load(draftOf(scene, 'data'), language('Data', [NUMBER]));
    this.#decimal.value = draftOf(scene, 'decimal');
    this.#showControls();
    byId('data-tab').hidden = byId('actions').hidden = input !== 'text';
    byId('curves').hidden = !scene.hasAxes;
    byId('problem-tab').textContent = TAB_LABELS[input];
    byId('problem-editor').hidden = input === 'files';
    byId('drop-zone').hidden = input !== 'files';
    const tab = scene.hasAxes && !scene.isVisitor ? 'data-tab' : 'problem-tab';
    this.#selectTab(input === 'nag' ? 'options-tab' : tab);
  }

  get source(): Source {
    const kind = this.#scene?.input;
    if (kind === 'text') return this.textSource;
    if (kind === 'nag') return { kind };
    return { kind: 'files', files: this.#files };
  }

  get textSource(): TextSource {
    const { text, data, decimal } = this.texts;
    const mark = decimal === 'point' || decimal === 'comma' ? decimal : undefined;
    return { kind: 'text', text, data, decimal: mark, hasAxes: this.#scene?.hasAxes };
  }

  get texts(): Texts {
    return {
      text: this.#problem.text,
      options: this.#options.text,
      data: this.#data.text,
      decimal: this.#decimal.value,
    };
  }

  /** Puts the scene's own texts back, as edits that can be undone. */
  reset(): void {
    if (!this.#scene) return;
    const { input, text, options, data = '', decimal = '' } = this.#scene;
    this.#options.replace(options);
    if (input !== 'text') return;
    this.#problem.replace(text);
    this.#data.replace(data);
    this.#setDecimal(decimal);
  }

  take({ problem, data, options }: Delivery): void {
    if (problem.length > 0) {
      this.#files = problem;
      byId('file-names').textContent = problem.map(({ name }) => name).join(', ');
    }
    if (data !== undefined) {
      this.#data.replace(data);
      this.#setDecimal('');
      this.#selectTab('data-tab');
    }
    if (options !== undefined) {
      this.#options.replace(options);
      this.#selectTab('options-tab');
    }
  }

  #setDecimal(mark: string): void {
    this.#decimal.value = mark;
    if (this.#scene) saveDraft(this.#scene, 'decimal', mark);
    this.onChange('model');
  }

  /** From the editor's text, whose line ends and so whose offsets may differ from the draft's. */
  #showControls(): void {
    const { text } = this.#problem;
    this.#sliders.show(text);
    (byId('curves') as HTMLSelectElement).value = Object.values<string>(curves).includes(text)
      ? text
      : '';
  }

  /** Underlines the fault in the model, or nothing. */
  mark(refusal?: Refusal): void {
    this.#problem.mark(refusal?.span && { ...refusal.span, message: refusal.message });
  }
}
