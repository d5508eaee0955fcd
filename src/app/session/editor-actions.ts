/** Lets menus run the editor's own actions without importing it. */
let runner: ((id: string) => void) | undefined;

export function offerEditorActions(run: typeof runner): void {
  runner = run;
}

export const runEditorAction = (id: string): void => runner?.(id);
