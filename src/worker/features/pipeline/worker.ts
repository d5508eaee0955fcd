/** A worker of its own for the pipeline, whose regular expressions, paths, scripts and stylesheets may never end. */
import { expose } from 'comlink';
import { runJob } from './job.ts';
import { streamJob } from './stream-job.ts';

const running = { runJob, streamJob };

export type Running = typeof running;

expose(running);
