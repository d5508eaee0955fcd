import { Kind } from '../../../xml/syntax/tokens.ts';

const RULES: Record<Kind, string> = {
  [Kind.Text]: "[14] CharData ::= [^<&]* - ([^<&]* ']]>' [^<&]*)",
  [Kind.Whitespace]: '[3] S ::= (#x20 | #x9 | #xD | #xA)+',
  [Kind.StartTag]: "[40] STag ::= '<' Name (S Attribute)* S? '>'",
  [Kind.EndTag]: "[42] ETag ::= '</' Name S? '>'",
  [Kind.EmptyTag]: "[44] EmptyElemTag ::= '<' Name (S Attribute)* S? '/>'",
  [Kind.EntityReference]: "[68] EntityRef ::= '&' Name ';'",
  [Kind.CharacterReference]: "[66] CharRef ::= '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';'",
  [Kind.Cdata]: "[18] CDSect ::= '<![CDATA[' CData ']]>'",
  [Kind.Comment]: "[15] Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->'",
  [Kind.Instruction]: "[16] PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>'",
  [Kind.Declaration]: "[23] XMLDecl ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>'",
  [Kind.Bom]: '§4.3.3 A byte order mark tells the encoding, and is not part of the content',
  [Kind.Doctype]: "[28] doctypedecl ::= '<!DOCTYPE' S Name (S ExternalID)? S? ('[' intSubset ']' S?)? '>'",
  [Kind.DoctypeEnd]: "[28] doctypedecl ::= … '[' intSubset ']' S? '>'",
  [Kind.MarkupDeclaration]: '[29] markupdecl ::= elementdecl | AttlistDecl | EntityDecl | NotationDecl | PI | Comment',
  [Kind.ParameterReference]: "[69] PEReference ::= '%' Name ';'",
  [Kind.Error]: 'No rule of the grammar allows this here',
};

const DECLARATIONS = Object.entries({
  '<!ELEMENT': "[45] elementdecl ::= '<!ELEMENT' S Name S contentspec S? '>'",
  '<!ATTLIST': "[52] AttlistDecl ::= '<!ATTLIST' S Name AttDef* S? '>'",
  '<!ENTITY': "[70] EntityDecl ::= '<!ENTITY' S ('%' S)? Name S (EntityValue | ExternalID NDataDecl?) S? '>'",
  '<!NOTATION': "[82] NotationDecl ::= '<!NOTATION' S Name S (ExternalID | PublicID) S? '>'",
});

/** The production of XML 1.0 that a token is read by. */
export function ruleFor(kind: Kind, opening: string): string {
  return (
    (kind === Kind.MarkupDeclaration && DECLARATIONS.find(([keyword]) => opening.startsWith(keyword))?.[1]) ||
    RULES[kind]
  );
}
