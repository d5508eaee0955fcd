import type { CompareQuestions } from './compare.ts';
import type { ConvertQuestions } from './convert.ts';
import type { DiagramQuestions } from './diagram.ts';
import type { ErrorQuestions } from './errors.ts';
import type { FileQuestions } from './files.ts';
import type { OutlineQuestions } from './outline.ts';
import type { OutputQuestions } from './output.ts';
import type { PipelineQuestions } from './pipeline.ts';
import type { PreviewQuestions } from './preview.ts';
import type { SearchQuestions } from './search.ts';
import type { SelectionQuestions } from './selection.ts';
import type { SourceQuestions } from './source.ts';
import type { TableQuestions } from './table.ts';
import type { TokenQuestions } from './tokens.ts';
import type { TreeEditQuestions } from './tree-edits.ts';

/** Every question that the page can ask about a file, as a function from its arguments to its answer. */
export interface Questions
  extends
    SourceQuestions,
    ErrorQuestions,
    SelectionQuestions,
    TokenQuestions,
    SearchQuestions,
    OutlineQuestions,
    DiagramQuestions,
    TableQuestions,
    TreeEditQuestions,
    PipelineQuestions,
    OutputQuestions,
    PreviewQuestions,
    CompareQuestions,
    ConvertQuestions,
    FileQuestions {}

export type Question = keyof Questions;
export type Arguments<Name extends Question> = Parameters<Questions[Name]>;
export type Answer<Name extends Question> = ReturnType<Questions[Name]>;
