import { DRAWING_EXAMPLES } from './drawing-examples.ts';
import { EXAMPLES, GOALS } from './examples.ts';
import { PIPELINE_EXAMPLES } from './pipeline-examples.ts';
import { SCHEMA_EXAMPLES } from './schema-examples.ts';
import { SIGNATURE_EXAMPLES } from './signature-examples.ts';

const ALL = [...EXAMPLES, ...SCHEMA_EXAMPLES, ...SIGNATURE_EXAMPLES, ...PIPELINE_EXAMPLES, ...DRAWING_EXAMPLES];

/** Every example, by what a visitor wants to do. The very first is the one that a first visit opens. */
export const EXAMPLE_GROUPS = GOALS.map((goal) => ({ goal, examples: ALL.filter((each) => each.goal === goal) }));
