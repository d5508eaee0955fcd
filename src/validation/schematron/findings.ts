/** What running the rules has found, as findings. */
import { fileNameIn } from '../../workspace/paths.ts';
import type { Severity } from '../../xml/diagnostics/diagnostic.ts';
import type { Finding } from '../../xml/diagnostics/finding.ts';
import { quoted } from '../../xml/text/wording.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import type { SchemaFile } from '../schema-file.ts';
import { relatedPlace, schemaFinding } from '../validator.ts';
import type { Fault, Labels, NodePlace, Violation } from './rule-set.ts';

export const FINDER = { kind: 'schematron', rule: 'Schematron' };

/** The standard leaves these words to the schema's author. These are the ones in use. */
const SEVERITY_WORDS: [RegExp, Severity][] = [
  [/^(fatal|error)\b/i, 'error'],
  [/^(warn(ing)?|caution)\b/i, 'warning'],
  [/^(info(rmation(al)?)?|note|notice|hint|trace|debug)\b/i, 'info'],
];

function severityOf(...holders: readonly Labels[]): Severity {
  const words = holders.flatMap(({ severity, flag, role }) => [severity, flag, role]);
  return words.flatMap((word = '') => SEVERITY_WORDS.filter(([pattern]) => pattern.test(word))).at(0)?.[1] ?? 'error';
}

const sentence = (text: string) => (/[\p{L}\p{N})\]"'`]$/u.test(text) ? `${text}.` : text);

const inOtherFile = ({ elsewhere }: NodePlace) =>
  elsewhere ? `In ${quoted(fileNameIn(elsewhere.uri))}, line ${elsewhere.line}:` : '';

export function violationFinding(violation: Violation, tree: Tree, files: readonly SchemaFile[]): Finding {
  const { assertion, rule, node, text, diagnostics, compared } = violation;
  const { place, test, kind } = assertion;
  const id = assertion.id ?? rule.id;
  const said = text || `${quoted(test.text)} is ${kind === 'assert' ? 'false' : 'true'} here`;
  const parts = [
    inOtherFile(node),
    id && !said.includes(id) ? `[${id}]` : '',
    ...[said, ...diagnostics].map(sentence),
    compared,
  ];
  const isTestApart = test.place.file !== place.file || test.place.start < place.start || test.place.start > place.end;
  const finding = schemaFinding(FINDER, tree, {
    code: 'broken-rule',
    severity: severityOf(assertion, rule),
    message: parts.filter(Boolean).join(' '),
    start: node.start,
    end: node.end,
  });
  return {
    ...finding,
    id,
    compared: compared || undefined,
    related: [
      relatedPlace('The rule', files[place.file], place),
      ...(isTestApart ? [relatedPlace('Its test', files[test.place.file], test.place)] : []),
    ],
  };
}

export function faultFinding({ place, id, message, node }: Fault, tree: Tree, files: readonly SchemaFile[]): Finding {
  const finding = schemaFinding(FINDER, files[place.file], {
    code: 'faulty-schema',
    message: `${id ? `The rule ${id}` : 'This'} cannot be evaluated${node ? ' for this document' : ''}. ${message}`,
    start: place.start,
    end: place.end,
  });
  return { ...finding, related: node ? [relatedPlace('The node that it was about', tree, node)] : [] };
}
