import type { Order, Refusal, Reply } from '../protocol.js';
import { isRaised } from '../stop-flag.js';
import type { Pulse } from './recorder.js';
import { runJob } from './run-job.js';
import { TextFault, TextModels } from './text-models.js';

/** The milliseconds between reports to the page. A quicker solve makes none. */
const PERIOD = 200;

const models = new TextModels();
const reply = (message: Reply) => self.postMessage(message);

self.onmessage = async ({ data: { job, stopFlag } }: MessageEvent<Order>) => {
  try {
    reply({ kind: 'solved', outcome: await runJob(job, models, pulseFor(stopFlag)) });
  } catch (error) {
    reply(refusalOf(error));
  }
};

function pulseFor(stopFlag: string): Pulse {
  let due = performance.now() + PERIOD;
  let stopped = false;
  return (progress) => {
    if (stopped || performance.now() < due) return stopped;
    if (progress) reply({ kind: 'progress', progress: progress() });
    stopped = isRaised(stopFlag);
    due = performance.now() + PERIOD;
    return stopped;
  };
}

function refusalOf(error: unknown): Refusal {
  const message = error instanceof Error ? error.message : String(error);
  return { kind: 'refused', message, span: error instanceof TextFault ? error.span : undefined };
}
