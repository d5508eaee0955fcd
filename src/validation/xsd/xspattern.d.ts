// The package has types, and its `exports` hide them.
declare module 'xspattern' {
  export function compile(pattern: string, options: { language: 'xsd' | 'xpath' }): (text: string) => boolean;
}
