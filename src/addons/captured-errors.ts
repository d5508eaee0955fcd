/** libxml2 prints some errors and reports them in no other way. It takes `console.error` as it loads, so this comes first. */
const print = console.error;

export const capturedErrors: string[] = [];

console.error = (line: unknown) => capturedErrors.push(String(line));

/** To be called once libxml2 has loaded. */
export function restoreConsole(): void {
  console.error = print;
}
