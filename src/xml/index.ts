/** The public face of the library. Every name here is a promise to keep it working. */
export type { Diagnostic, Fix } from './diagnostics/diagnostic.ts';
export { parse, repair, type XmlDocument } from './document.ts';
export type { Attribute, Handler, XmlEvent } from './events/events.ts';
export { create } from './nodes/create.ts';
export type { Content, XmlNode } from './nodes/node.ts';
export { query, type QueryOptions } from './nodes/query.ts';
export { SHOW } from './nodes/walker.ts';
export type { Limits, ParseOptions } from './parse/options.ts';
export type { Verdict } from './parse/parser.ts';
export { type AsyncReader, createAsyncReader, createReader, type Reader } from './parse/pull.ts';
export { createPushParser, parseStream, type PushParser } from './parse/push.ts';
export type { Repair, RepairOptions } from './repair/repair.ts';
export { unwrap } from './repair/unwrap.ts';
export { serialize, type SerializeOptions, serializeTo, serializeToBytes } from './serialize.ts';
export { type Token, tokenize } from './syntax/tokenize.ts';
export type { TokenKind } from './syntax/tokens.ts';
export { escapeAttribute, escapeText, unescapeText } from './text/escapes.ts';
