export const classes = (...names: (string | false | undefined)[]): string => names.filter(Boolean).join(' ');

export const MODIFIER = /Mac|iP/.test(navigator.userAgent) ? '⌘' : 'Ctrl';
