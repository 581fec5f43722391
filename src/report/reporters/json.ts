import type { Report } from '../../contract/report.ts';
import { unicodeEscape } from '../../text/printable.ts';

/** JSON allows DEL, C1 controls and reordering marks unescaped, but a terminal acts on them. */
export function jsonReport(report: Report): string {
  return `${JSON.stringify(report, null, 2).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, unicodeEscape)}\n`;
}
