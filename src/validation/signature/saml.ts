/** A few plain lines about SAML messages and assertions, of versions 1 and 2. */
import type { SignaturesReport } from '../../xml/diagnostics/signature-report.ts';
import { listed } from '../../xml/text/wording.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import { XmlElement } from './elements.ts';

const MOST_DESCRIBED = 20;
const UNITS = Object.entries({ year: 31_557_600, day: 86_400, hour: 3600, minute: 60, second: 1 });

const isSaml = ({ uri }: XmlElement) => /^urn:oasis:names:tc:SAML:[12]\.0:(assertion|protocol)$/.test(uri);

export const assertionsIn = (tree: Tree): XmlElement[] => XmlElement.below(tree, 0, 'Assertion').filter(isSaml);

/** By children alone, so that an assertion inside another lends it nothing. */
const along = (from: XmlElement, ...steps: RegExp[]): XmlElement[] =>
  steps.reduce(
    (holders, step) =>
      holders.flatMap(({ children }) => children.filter((each) => isSaml(each) && step.test(each.local))),
    [from],
  );

const textsOf = (elements: readonly XmlElement[]) =>
  listed([...new Set(elements.map(({ text }) => text.trim().slice(0, 300)))], 'and');

function fromNow(time: number, now: Date): string {
  const seconds = (time - now.getTime()) / 1000;
  const [unit, length] = UNITS.find(([, each]) => Math.abs(seconds) >= 2 * each) ?? UNITS.at(-1)!;
  return new Intl.RelativeTimeFormat('en').format(Math.trunc(seconds / length), unit as Intl.RelativeTimeFormatUnit);
}

function windowText(holder: XmlElement | undefined, now: Date): string {
  const [from, to] = ['NotBefore', 'NotOnOrAfter'].map((name) => holder?.attribute(name)?.trim());
  if (!from && !to) return '';
  // SAML's times are in UTC, with or without the Z.
  const [start, end] = [from, to].map((text) => (text ? Date.parse(text.replace(/(T[\d:.]+)$/, '$1Z')) : undefined));
  const range = [from && `from ${from}`, to && `until ${to}`].filter(Boolean).join(' ');
  if ([start, end].some(Number.isNaN)) return `Cannot be read (${range})`;
  if (end !== undefined && end <= now.getTime()) return `Expired ${fromNow(end, now)} (${range})`;
  return start !== undefined && start > now.getTime()
    ? `Not yet: it starts ${fromNow(start, now)} (${range})`
    : `Valid now (${range})`;
}

function assertionLines(assertion: XmlElement, now: Date): Record<string, string> {
  const subjects = [...along(assertion, /^Subject$/), ...along(assertion, /Statement$/, /^Subject$/)];
  const confirmation = subjects
    .flatMap((each) => along(each, /^SubjectConfirmation$/, /^SubjectConfirmationData$/))
    .at(0);
  const isHidden = subjects.some((each) => along(each, /^EncryptedID$/).length > 0);
  return {
    Issuer: textsOf(along(assertion, /^Issuer$/)) || (assertion.attribute('Issuer') ?? ''),
    Subject: isHidden ? 'Encrypted' : textsOf(subjects.flatMap((each) => along(each, /^NameI(D|dentifier)$/))),
    Audience: textsOf(along(assertion, /^Conditions$/, /^AudienceRestriction/, /^Audience$/)),
    Time: windowText(along(assertion, /^Conditions$/).at(0), now) || 'No limit is given',
    Delivery: windowText(confirmation, now),
    Encrypted:
      along(assertion, /^AttributeStatement$/, /^EncryptedAttribute$/).length > 0 ? 'Some of its attributes' : 'No',
  };
}

/** `standingOf` says how an assertion is signed. */
export function samlIn(tree: Tree, now: Date, standingOf: (assertion: XmlElement) => string): SignaturesReport['saml'] {
  const names = ['Response', 'AuthnRequest', 'LogoutRequest', 'LogoutResponse', 'Assertion', 'EncryptedAssertion'];
  const elements = XmlElement.below(tree, 0, ...names).filter(isSaml);
  return elements.slice(0, MOST_DESCRIBED).flatMap((each) => {
    const { line } = tree.source.positionAt(tree.span(each.node).start);
    const described = (title: string, lines: Record<string, string>) => ({
      title,
      lines: Object.entries(lines).filter(([, text]) => text),
    });
    if (each.local === 'Assertion')
      return described(`Assertion on line ${line}: ${standingOf(each)}`, assertionLines(each, now));
    if (each.local === 'EncryptedAssertion')
      return described(`Assertion on line ${line}`, {
        Encrypted: 'Yes. Xylem cannot read it, nor any signature inside it',
      });
    const status =
      along(each, /^Status$/, /^StatusCode$/)
        .at(0)
        ?.attribute('Value')
        ?.replace(/.*:/, '') ?? '';
    return described(each.local, {
      Issuer: textsOf(along(each, /^Issuer$/)),
      Status: status,
      Destination: each.attribute('Destination') ?? '',
    });
  });
}
