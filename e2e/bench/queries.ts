export const QUERIES = [
  'count(//*)',
  '//NAME',
  '//*[@KEY = "VALUE"]',
  '//NAME[1]',
  '/*/*[last()]/*',
  '//*[not(*)][contains(., "the")]',
];
