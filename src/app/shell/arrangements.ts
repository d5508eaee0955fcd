/** Where each layout puts its panes. */
import type { Layout } from '../../workspace/workspace.ts';
import type { PaneName } from '../session/state.ts';

export interface Split {
  readonly orientation: 'horizontal' | 'vertical';
  readonly parts: readonly (readonly [share: number, area: Area])[];
}

export type Area = PaneName | Split;

const row = (...parts: Split['parts']): Split => ({ orientation: 'horizontal', parts });
const column = (...parts: Split['parts']): Split => ({ orientation: 'vertical', parts });

/** The most of its column that Errors grows to, until the user drags it. */
export const ERRORS_SHARE = 38;

/** It has the same place in every layout, so that the editor outlives a switch. */
const SOURCE = column([100 - ERRORS_SHARE, 'Source'], [ERRORS_SHARE, 'Errors']);

export const ARRANGEMENTS: Record<Layout, Area> = {
  inspect: row([20, 'Files'], [37, SOURCE], [63, column([66, row([43, 'Tokens'], [57, 'Tree'])], [34, 'Output'])]),
  read: row([20, 'Files'], [38, SOURCE], [62, 'Tree']),
  transform: row([17, 'Files'], [31, SOURCE], [36, 'Steps'], [33, 'Output']),
};

/** Side by side. Unless Errors is one of them, it comes below the first when there are errors. */
export function embeddedArrangement([first, ...others]: readonly PaneName[]): Area {
  const isErrorsChosen = [first, ...others].includes('Errors');
  const left = isErrorsChosen ? first : column([100 - ERRORS_SHARE, first], [ERRORS_SHARE, 'Errors']);
  return row([1, left], ...others.map((pane) => [1, pane] as const));
}

export const panesIn = (area: Area): PaneName[] =>
  typeof area === 'string' ? [area] : area.parts.flatMap(([, part]) => panesIn(part));
