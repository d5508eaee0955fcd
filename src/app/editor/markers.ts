import type { Finding } from '../../xml/diagnostics/finding.ts';
import { isMereNote } from '../session/findings.ts';
import type { Buffer } from './buffer.ts';
import { monaco } from './monaco.ts';

const SEVERITIES = {
  error: monaco.MarkerSeverity.Error,
  warning: monaco.MarkerSeverity.Warning,
  info: monaco.MarkerSeverity.Hint,
};

function markerOf(buffer: Buffer, finding: Finding): monaco.editor.IMarkerData {
  const { startLineNumber, startColumn, endLineNumber, endColumn } = buffer.rangeOf(finding);
  return {
    startLineNumber,
    startColumn,
    endLineNumber,
    endColumn,
    severity: SEVERITIES[finding.severity],
    message: finding.message,
    source: finding.rule,
    code: finding.id ?? finding.code,
  };
}

/** Underlines each finding that calls for something, and puts a dot beside each error. */
export function markFindings(
  buffer: Buffer,
  dots: monaco.editor.IEditorDecorationsCollection,
  findings: readonly Finding[],
): void {
  monaco.editor.setModelMarkers(
    buffer.model,
    'xylem',
    findings.filter((finding) => !isMereNote(finding)).map((finding) => markerOf(buffer, finding)),
  );
  const errors = findings.filter(({ severity }) => severity === 'error');
  dots.set(
    errors.map(({ start }) => ({
      range: buffer.rangeOf({ start, end: start }),
      options: { glyphMarginClassName: 'error-dot' },
    })),
  );
}
