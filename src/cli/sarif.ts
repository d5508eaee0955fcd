/** The findings of `xylem check` as SARIF 2.1.0, which code scanning services read. */
import { relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Location } from '../xml/diagnostics/diagnostic.ts';
import type { Excerpt, Finding } from '../xml/diagnostics/finding.ts';
import { fixTitle, grouped } from '../xml/text/wording.ts';
import { isInside } from './disk.ts';
import { packageVersion } from './version.ts';

interface FileReport {
  readonly findings: readonly Finding[];
  readonly omitted: number;
  readonly verdicts: readonly string[];
  readonly status: number;
}

const LEVELS = { error: 'error', warning: 'warning', info: 'note' };

/** From the current folder where it can be, since services match that against a repository. */
function artifactAt(file: string) {
  if (/^https?:/.test(file)) return { uri: encodeURI(file) };
  const path = file === '-' ? 'stdin' : relative('', file);
  if (!isInside('.', path)) return { uri: pathToFileURL(resolve(file)).href };
  return { uri: path.split(sep).map(encodeURIComponent).join('/') };
}

/** The mark ends with its line at the latest, since only an excerpt of the text is at hand. */
function locationOf(file: string, { line, column, start, end, excerpt }: Location & { excerpt?: Excerpt | undefined }) {
  const length = excerpt ? /^[^\r\n]*/.exec(excerpt.text.slice(excerpt.at))![0].length : 0;
  const endColumn = length > 0 ? column + Math.max(1, Math.min(end - start, length)) : undefined;
  return {
    physicalLocation: {
      artifactLocation: artifactAt(file),
      region: { startLine: line, startColumn: column, endColumn },
    },
  };
}

/** §3.11.6: a viewer takes `[text](address)` for a link, and a document must not be able to put one there. */
const messageOf = (text: string) => ({ text: text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text });

export class SarifLog {
  private readonly rules = new Map<string, { index: number; description: string }>();
  private readonly results: object[] = [];
  private readonly notifications: object[] = [];
  private isComplete = true;

  private notify(file: string, level: string, text: string): void {
    const locations = [{ physicalLocation: { artifactLocation: artifactAt(file) } }];
    this.notifications.push({ level, message: messageOf(text), locations });
  }

  add(file: string, { findings, omitted, verdicts, status }: FileReport): void {
    for (const finding of findings) {
      const { id, code, rule, severity, message, fixes, related } = finding;
      const ruleId = id ?? code;
      if (!this.rules.has(ruleId))
        this.rules.set(ruleId, { index: this.rules.size, description: rule ? `${ruleId} (${rule})` : ruleId });
      this.results.push({
        ruleId,
        ruleIndex: this.rules.get(ruleId)!.index,
        level: LEVELS[severity],
        message: messageOf(fixes[0] ? `${message} Fix: ${fixTitle(fixes[0])}.` : message),
        locations: [locationOf(finding.file ?? file, finding)],
        relatedLocations: related.map((place, index) => ({
          id: index,
          message: messageOf(place.message),
          ...locationOf(place.file ?? finding.file ?? file, place),
        })),
      });
    }
    if (omitted > 0) this.notify(file, 'warning', `${grouped(omitted)} more findings are not listed.`);
    // A file that fails with no error of its own must not look clean.
    if (status > 0 && findings.every(({ severity }) => severity !== 'error'))
      this.addFailure(file, verdicts.join('. '));
    else if (status > 1) this.isComplete = false;
  }

  addFailure(file: string, reason: string): void {
    this.isComplete = false;
    this.notify(file, 'error', reason);
  }

  text(): string {
    const rules = Array.from(this.rules, ([id, { description }]) => ({ id, shortDescription: { text: description } }));
    const run = {
      tool: { driver: { name: 'Xylem', version: packageVersion(), rules } },
      invocations: [{ executionSuccessful: this.isComplete, toolExecutionNotifications: this.notifications }],
      columnKind: 'utf16CodeUnits',
      results: this.results,
    };
    const $schema = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
    return `${JSON.stringify({ $schema, version: '2.1.0', runs: [run] }, undefined, 2)}\n`;
  }
}
