import { ChevronRight } from 'lucide-react';

/** One element for all rows, so that React does not look at it again when a row is redrawn. */
export const TWISTY = <ChevronRight aria-hidden />;
