/** A thread of its own for libxml2, so that one document that wrecks it does not spoil the verdict on the next. */
import { parentPort } from 'node:worker_threads';
import { runSchemaJob } from '../addons/schemas.ts';
import type { SchemaJob, SchemaResult } from '../validation/libxml2/job.ts';

export type SchemaReply = { readonly result: SchemaResult } | { readonly failure: string };

function replyTo(job: SchemaJob): SchemaReply {
  try {
    return { result: runSchemaJob(job) };
  } catch (error) {
    return { failure: (error as Error).message };
  }
}

parentPort!.on('message', (job: SchemaJob) => parentPort!.postMessage(replyTo(job)));
