import {
  type HTMLAttributes,
  type ReactNode,
  type Ref,
  useEffect,
  useImperativeHandle,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import type { Range, Rows } from '../../protocol/rows.ts';
import { useIsTouch } from './screen.ts';
import { scrollIntoPane } from './scroll-into-pane.ts';

/** Browsers cap an element's height, at 16.7 million pixels on a dense screen. A longer list is scaled into this. */
const TALLEST = 6_000_000;
const BLOCK = 16;
/** A longer list draws rows beyond its edges only while it could be scrolled, which keeps typing elsewhere light. */
const SHORT = 2000;

export interface ScrollerHandle {
  /** Scrolls a row into view, as soon as the list has it. */
  reveal(index: number): void;
  /** How many rows fit. */
  page(): number;
}

interface Props<Row> extends Omit<HTMLAttributes<HTMLDivElement>, 'children'> {
  /** By default that of `--row` in the style sheets. */
  rowHeight?: number;
  rows: Rows<Row> | undefined;
  handle: Ref<ScrollerHandle>;
  onRange: (range: Range) => void;
  onWidth?: (width: number) => void;
  /** Makes the list scroll sideways too. */
  width?: string;
  /** For a row of headings just before the list, to scroll sideways with it. */
  onScrollLeft?: (left: number) => void;
  children: (row: Row, index: number) => ReactNode;
}

export const FIRST_RANGE: Range = { from: 0, to: 4 * BLOCK };

/** A list of any length that draws only the rows in view. */
export function Scroller<Row>({
  rowHeight: givenHeight,
  rows,
  handle,
  onRange,
  onWidth,
  width,
  onScrollLeft,
  children,
  className,
  ...rest
}: Props<Row>) {
  const isTouch = useIsTouch();
  const rowHeight = givenHeight ?? (isTouch ? 36 : 24);
  const box = useRef<HTMLDivElement>(null);
  const wanted = useRef<number | undefined>(undefined);
  const revealed = useRef<number | undefined>(undefined);
  /** `top` is the place in the whole list, and `native` is the element's own. They differ once the list is scaled. */
  const [{ top, native }, setPlace] = useState({ top: 0, native: 0 });
  const [height, setHeight] = useState(0);
  const [isPointedAt, setPointedAt] = useState(false);
  const count = rows?.count ?? 0;
  const total = count * rowHeight;
  const last = Math.max(0, total - height);
  const scale = total > TALLEST ? last / (TALLEST - height) : 1;

  const scrollTo = (target: number) => {
    const clamped = Math.max(0, Math.min(last, target));
    box.current!.scrollTop = clamped / scale;
    setPlace({ top: clamped, native: box.current!.scrollTop });
  };
  const revealWanted = () => {
    if (wanted.current === undefined || wanted.current >= count || height === 0) return;
    const at = wanted.current * rowHeight;
    revealed.current = wanted.current;
    wanted.current = undefined;
    const isNear = at > top - 2 * rowHeight && at < top + height + rowHeight;
    if (at < top || at + rowHeight > top + height)
      scrollTo(!isNear ? at - Math.floor(height / 3 / rowHeight) * rowHeight : at < top ? at : at + rowHeight - height);
  };
  useLayoutEffect(revealWanted);
  // What appears below a list takes room from it, and must not hide the row that was just selected.
  const heightBefore = useRef(0);
  useLayoutEffect(() => {
    const before = heightBefore.current;
    heightBefore.current = height;
    if (height >= before || height === 0) return;
    const row = box.current!.querySelector('[aria-selected=true]');
    // The row may be on its way from the worker.
    const bottom = row
      ? row.getBoundingClientRect().bottom - box.current!.getBoundingClientRect().top
      : ((revealed.current ?? -1) + 1) * rowHeight - top;
    if (bottom > height && bottom - rowHeight < before) scrollTo(top + bottom - height);
  });
  useImperativeHandle(handle, () => ({
    reveal(index) {
      wanted.current = index < 0 ? undefined : index;
      revealWanted();
    },
    page: () => Math.max(1, Math.floor(height / rowHeight) - 1),
  }));

  useLayoutEffect(() => {
    const element = box.current!;
    const observer = new ResizeObserver(() => {
      setHeight(element.clientHeight);
      if (element.offsetWidth > 0) onWidth?.(element.offsetWidth);
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [onWidth]);

  // In a scaled list a pixel of the scroll bar is many rows, so the wheel moves the list itself.
  useEffect(() => {
    const element = box.current!;
    const wheel = (event: WheelEvent) => {
      if (event.ctrlKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
      event.preventDefault();
      scrollTo(top + event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : rowHeight));
    };
    if (scale > 1) element.addEventListener('wheel', wheel, { passive: false });
    return () => element.removeEventListener('wheel', wheel);
  });

  // The browser scrolls a row of headings to the one that has the keyboard, and the columns must go with it.
  const hasHeadings = !!onScrollLeft;
  useEffect(() => {
    const element = box.current!;
    const headings = hasHeadings ? element.previousElementSibling : null;
    const follow = ({ target }: Event) => {
      scrollIntoPane(target as Element);
      element.scrollLeft = headings!.scrollLeft;
    };
    headings?.addEventListener('focusin', follow);
    return () => headings?.removeEventListener('focusin', follow);
  }, [hasHeadings]);

  const first = Math.floor(Math.min(top, last) / rowHeight / BLOCK) * BLOCK;
  const [from, to] = [Math.max(0, first - BLOCK), first + Math.ceil(height / rowHeight / BLOCK + 2) * BLOCK];
  useEffect(() => onRange({ from, to }), [from, to, onRange]);

  const given = rows?.from ?? 0;
  const isSparing = count > SHORT && !isPointedAt;
  const skipped = isSparing ? Math.max(0, Math.floor(Math.min(top, last) / rowHeight) - 1 - given) : 0;
  const drawn = rows?.rows.slice(skipped, isSparing ? skipped + Math.ceil(height / rowHeight) + 3 : undefined);

  const scrolled = () => {
    const { scrollTop, scrollLeft } = box.current!;
    onScrollLeft?.(scrollLeft);
    if (scrollTop !== native)
      setPlace({ top: scrollTop >= TALLEST - height - 1 ? last : scrollTop * scale, native: scrollTop });
  };

  return (
    <div
      ref={box}
      className={`scroller ${className ?? ''}`}
      tabIndex={0}
      onScroll={scrolled}
      onPointerEnter={() => setPointedAt(true)}
      onPointerLeave={({ pointerType }) => setPointedAt(pointerType === 'touch')}
      {...rest}
    >
      <div className="scroller-extent" style={{ height: Math.min(total, TALLEST), minWidth: width }}>
        <div
          style={{
            position: 'relative',
            top: (given + skipped) * rowHeight + (scale > 1 ? native - Math.min(top, last) : 0),
            lineHeight: `${rowHeight}px`,
          }}
        >
          {drawn?.map((row, index) => children(row, given + skipped + index))}
        </div>
      </div>
    </div>
  );
}
