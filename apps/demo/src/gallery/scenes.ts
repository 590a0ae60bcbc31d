import nagProgram from '../worker/nag-program.ts?raw';
import chain from './chain.txt?raw';
import cooling from './cooling.csv?raw';
import { curves } from './curves.js';
import flour from './flour.mps?raw';
import parcel from './parcel.txt?raw';
import portfolio from './portfolio.txt?raw';
import starter from './starter.txt?raw';
import valleys from './valleys.txt?raw';

/** All that the user can edit. */
export interface Texts {
  /** The model, or the program that is shown. */
  readonly text: string;
  readonly options: string;
  readonly data: string;
  /** The data's decimal mark: `point`, `comma`, or empty for the one that its cells show. */
  readonly decimal: string;
}

/** One item of the gallery, or one way to bring a problem. */
export interface Scene extends Partial<Texts> {
  /** Its address, after the `#`. */
  readonly id: string;
  readonly label: string;
  readonly title: string;
  readonly blurb: string;
  readonly input: 'text' | 'nag' | 'files';
  readonly text: string;
  readonly options: string;
  /** Without one, or if the model no longer suits it, the result decides what is drawn. */
  readonly figure?: 'chain' | 'portfolio' | 'diagnosis';
  readonly sweep?: string;
  /** Whether x and y stand for the data's first columns of numbers. */
  readonly hasAxes?: boolean;
  /** It came by a link or as a file, and is not stored. */
  readonly isVisitor?: boolean;
}

const options = `Begin
* One option to a line. Type a few letters, or
* press Ctrl-Space, to see the keywords.
Major optimality tolerance 1.0D-6

End
`;

const nagOptions = `Begin options for the power dispatch problem
* E04VKF reads this text from unit 7.
Timing level 0
Elastic mode 1
Feasibility tolerance 1.0D-4
End
`;

/** What is solved until the user gives a file. */
export const sampleFile = new File([flour], 'flour.mps');

export const scenes: readonly Scene[] = [
  {
    id: 'valleys',
    label: 'Four valleys',
    title: 'Watch the solver find its way',
    blurb:
      'Drag the start, and follow the iterates downhill. The solver finds a local minimum, so where you begin decides which valley you reach.',
    input: 'text',
    text: valleys,
    options,
  },
  {
    id: 'chain',
    label: 'Hanging chain',
    title: 'Hang a chain of 200 links',
    blurb:
      'A chain settles where its energy is least. Move a slider: all 402 variables are solved for again, warm, from the last shape.',
    input: 'text',
    text: chain,
    options,
    figure: 'chain',
  },
  {
    id: 'portfolio',
    label: 'Portfolio',
    title: 'Earn a return at the least risk',
    blurb:
      'A quadratic program shares money among six assets. Ask for more, and see the safe ones give way. Each point of the frontier is another solve.',
    input: 'text',
    text: portfolio,
    options,
    figure: 'portfolio',
    sweep: 'target',
  },
  {
    id: 'infeasible',
    label: 'Impossible parcel',
    title: 'Find out why there is no answer',
    blurb:
      'No parcel meets all of these rules. The solver says which one it misses and by how much. Move a slider until the parcel can be sent.',
    input: 'text',
    text: parcel,
    options,
    figure: 'diagnosis',
  },
  {
    id: 'nag',
    label: 'NAG’s example',
    title: 'Run a Fortran program’s calls',
    blurb:
      'The power dispatch problem of NAG’s E04VKF example, with the same routines, options file and print file. Change an option and read the log.',
    input: 'nag',
    text: nagProgram,
    options: nagOptions,
  },
  {
    id: 'fit',
    label: 'Your data',
    title: 'Fit a curve to your data',
    blurb:
      'Paste columns from a spreadsheet, with their headers, or drop a CSV file. Choose a curve, or write your own under Model.',
    input: 'text',
    text: curves.Decay,
    data: cooling,
    options,
    hasAxes: true,
  },
  {
    id: 'model',
    label: 'Your model',
    title: 'Type a model of your own',
    blurb:
      'State variables, an objective and constraints. The derivatives are worked out for you, and the model is solved as you type.',
    input: 'text',
    text: starter,
    options,
  },
  {
    id: 'file',
    label: 'Your file',
    title: 'Solve a model, .nl, MPS or QPS file',
    blurb:
      'Drop a file anywhere on this page, gzipped or not. It is solved in your browser, and is sent nowhere.',
    input: 'files',
    text: '',
    options,
  },
];

/** The scene with this id, or else the first. */
export const sceneNamed = (id: string): Scene => scenes.find((one) => one.id === id) ?? scenes[0];

/** A model from a link, with the picture of the scene in which it was written. */
export function sharedScene(id: string, { text, options, data, decimal }: Texts): Scene {
  const origin = scenes.find((one) => one.id === id && one.input === 'text') ?? sceneNamed('model');
  return {
    ...origin,
    ...{ text, options, data, decimal },
    label: 'Shared model',
    title: 'A shared model',
    blurb: 'This model came in the link. Edit it freely, and share it again to keep your changes.',
    isVisitor: true,
  };
}

/** A model from a file. */
export const openedScene = (name: string, text: string): Scene => ({
  id: 'opened',
  label: name,
  title: name,
  blurb: 'Your edits change neither the file nor your other drafts. Share the model to keep them.',
  input: 'text',
  text,
  options,
  isVisitor: true,
});
