/** How far to scroll so that as little moves as is needed to show a stretch, or its start if it is too long. */
const shiftFor = (start: number, end: number, from: number, to: number) =>
  start < from ? (end > to ? 0 : start - from) : Math.max(0, Math.min(end - to, start - from));

/** `scrollIntoView` would also scroll the page that an embedded view stands in. */
export function scrollIntoPane(element: Element): void {
  for (let box = element.parentElement; box && !box.matches('.pane'); box = box.parentElement) {
    const [inner, { top, left }] = [element.getBoundingClientRect(), box.getBoundingClientRect()];
    box.scrollTop += shiftFor(inner.top, inner.bottom, top, top + box.clientHeight);
    box.scrollLeft += shiftFor(inner.left, inner.right, left, left + box.clientWidth);
  }
}
