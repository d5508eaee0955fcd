/** A decoded text without its claims to an encoding, for an engine that is given it as UTF-8. */
export const asUtf8 = (text: string): string =>
  text.replace(/^\ufeff/, '').replace(/^(<\?xml[^>]*?)\sencoding\s*=\s*("[^"]*"|'[^']*')/, '$1');
