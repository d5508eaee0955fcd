/** A decoded text that says it is in UTF-8, for an engine that is given it so. A DTD's declaration must name an encoding. */
export const asUtf8 = (text: string): string =>
  text.replace(/^\ufeff/, '').replace(/^(<\?xml\s[^>]*?encoding\s*=\s*)("[^"]*"|'[^']*')/, '$1"UTF-8"');
