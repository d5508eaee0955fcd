import { grouped } from '../../xml/diagnostics/diagnostic.ts';

export { grouped };

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${grouped(count)} ${count === 1 ? noun : plural}`;

export const classes = (...names: (string | false | undefined)[]): string => names.filter(Boolean).join(' ');

export const MODIFIER = /Mac|iP/.test(navigator.userAgent) ? '⌘' : 'Ctrl';
