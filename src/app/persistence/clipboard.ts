import { attempt, notify } from '../session/notices.ts';
import type { Session } from '../session/session.ts';

async function writeClipboard(text: Promise<string | undefined> | string): Promise<void> {
  const content = Promise.resolve(text).then((value) => {
    if (value === undefined) throw new Error('The document or the selection changed in the meantime.');
    return new Blob([value], { type: 'text/plain' });
  });
  // WebKit lets a page write only just after a gesture, so the write starts with a promise of the text. It does wait for
  // the click's other listeners: in WebKit, Monaco starts a write of its own at each click, and only the last one counts.
  const writing = new Promise((resolve) => setTimeout(resolve))
    .then(() => navigator.clipboard.write([new ClipboardItem({ 'text/plain': content })]))
    // The browser's error would not say why the text failed to come, so that reason goes first.
    .finally(() => content);
  await Promise.all([content, writing]);
}

let latestCopy = 0;

/** Call this during the click or the key press. `text` may take its time, and gives undefined if it is out of date. */
export function copy(session: Session, what: string, text: () => Promise<string | undefined> | string): void {
  const turn = ++latestCopy;
  attempt(session, 'Nothing was copied.', async () => {
    if (!('clipboard' in navigator))
      throw new Error('The browser offers the clipboard only to pages served over HTTPS.');
    try {
      await writeClipboard(text());
      notify(session, { text: `${what} copied.` });
    } catch (error) {
      // The browser gives up a write when a later one starts, as after a double click.
      if (turn !== latestCopy) return;
      throw (error as Error).name === 'NotAllowedError'
        ? new Error('The browser does not let this page use the clipboard.')
        : error;
    }
  });
}
