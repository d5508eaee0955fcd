import type { ParseOptions } from '../parse/options.ts';
import { buildTree, type Input, type Task, type Tree } from '../tree/tree.ts';

export function* analyse(input: Input, options: ParseOptions): Task<Tree> {
  return yield* buildTree(input, options);
}
