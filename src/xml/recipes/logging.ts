import type { Attribute, XmlEvent } from '../events/events.ts';
import type { Run } from '../machines/event-model.ts';
import { Filter } from '../machines/filter.ts';
import { eventText, type Start, textIn } from '../machines/make.ts';
import type { Path } from '../machines/path.ts';
import { type End, type Leaf, Selecting } from '../machines/selecting.ts';
import { grouped } from '../text/wording.ts';

type Log = (text: string) => void;

const LONGEST = 200;

/** The tap with a path: a line for each match. */
export class LogMatches extends Selecting {
  private readonly lines: { start: Start; text: string }[] = [];

  constructor(
    path: Path,
    private readonly log: Log,
  ) {
    super(path);
  }

  private say({ line }: XmlEvent, text: string): void {
    this.log(`${line > 0 ? `line ${line}: ` : ''}${text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text}`);
  }

  protected override open(start: Start, isMatch: boolean, attributes: readonly Attribute[]): void {
    for (const { name, value } of attributes) this.say(start, `${name}=${JSON.stringify(value)}`);
    if (isMatch) this.lines.push({ start, text: '' });
    this.emit(start);
  }

  protected override close(end: End, isMatch: boolean): void {
    const line = isMatch && this.lines.pop();
    if (line) this.say(line.start, `${eventText(line.start)} ${line.text.replace(/\s+/g, ' ').trim()}`.trim());
    this.emit(end);
  }

  protected override characters(run: Run, isMatch: boolean): void {
    if (isMatch) this.say(run[0], JSON.stringify(textIn(run)));
    for (let index = this.lines.length - 1; index >= 0 && this.lines[index].text.length < LONGEST * 4; index--)
      this.lines[index].text += textIn(run).slice(0, LONGEST * 4);
    super.characters(run, isMatch);
  }

  protected override leaf(event: Leaf, isMatch: boolean): void {
    if (isMatch) this.say(event, eventText(event));
    this.emit(event);
  }
}

/** The tap without one: a line for each document. */
export class LogTotals extends Filter {
  private events = 0;
  private elements = 0;

  constructor(private readonly log: Log) {
    super();
  }

  protected override take(event: XmlEvent): void {
    this.events++;
    if (event.type === 'startElement') this.elements++;
    if (event.type === 'endDocument') {
      this.log(`${grouped(this.events)} events, ${grouped(this.elements)} element${this.elements === 1 ? '' : 's'}`);
      this.events = this.elements = 0;
    }
    this.emit(event);
  }
}
