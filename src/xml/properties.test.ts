import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { anyText, chunkSizes, soundDocuments } from '../testing/documents.ts';
import { checkChunking, checkLossless, checkRepairInvariants } from '../testing/invariants.ts';
import { parse, serializeToBytes } from './index.ts';

describe('any text', () => {
  it('is covered exactly by its tokens, comes back as written, and loses nothing when formatted', () =>
    fc.assert(fc.property(anyText, checkLossless)));

  it('gives the same verdict and events however it is cut into chunks', () =>
    fc.assert(fc.property(anyText, chunkSizes, checkChunking)));

  it('does so as bytes too', () =>
    fc.assert(
      fc.property(anyText, chunkSizes, fc.constantFrom('utf8', 'utf16le'), (text, sizes, encoding) =>
        checkChunking(Buffer.from(text, encoding), sizes),
      ),
    ));

  it('is either repaired, or comes with the errors that remain', () =>
    fc.assert(fc.property(anyText, checkRepairInvariants)));
});

describe('any bytes', () => {
  const heads = fc.constantFrom(
    '',
    '\xff\xfe',
    '\xfe\xff',
    ...['UTF-8', 'ISO-8859-1', 'windows-1253', 'Shift_JIS', 'EUC-JP', 'GBK', 'Big5', 'ISO-2022-JP'].map(
      (name) => `<?xml version="1.0" encoding="${name}"?><a>`,
    ),
  );

  it('come back as the same bytes', () =>
    fc.assert(
      fc.property(heads, fc.uint8Array({ maxLength: 40 }), (head, rest) => {
        const bytes = Uint8Array.from([...Buffer.from(head, 'latin1'), ...rest]);
        expect(serializeToBytes(parse(bytes))).toEqual(bytes);
      }),
    ));
});

describe('the generator of sound documents', () => {
  it('gives only well-formed ones', () =>
    fc.assert(
      fc.property(soundDocuments, (text) => {
        expect(parse(text).diagnostics.filter((each) => each.severity === 'error')).toEqual([]);
      }),
    ));
});
