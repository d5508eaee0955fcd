/** A worker of its own for libxml2, so that it can be cancelled. */
import { expose } from 'comlink';
import type { SchemaJob } from '../../../validation/libxml2/job.ts';

// The engine awaits its WebAssembly as it loads, and a message that came meanwhile would be lost.
const validating = { run: async (job: SchemaJob) => (await import('../../../addons/schemas.ts')).runSchemaJob(job) };

export type Validating = typeof validating;

expose(validating);
