/** The comparison always uses this form, whichever the Output pane shows. */
export const METHOD = 'inclusive Canonical XML 1.0 without comments';

/** Each relation's verdict, and what follows from it. */
export const RELATIONS = {
  bytes: ['The same bytes.', ''],
  text: ['The same text, in different encodings.', ''],
  canonical: ['The same canonical form.', `They are written differently, and their digests agree in ${METHOD}.`],
  layout: [
    'The same but for layout.',
    `Their digests differ in ${METHOD}, which keeps the whitespace between elements.`,
  ],
  different: ['Different.', ''],
};
