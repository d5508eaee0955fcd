import type { Example } from './examples.ts';

export const SCHEMA_EXAMPLES: readonly Example[] = [
  {
    goal: 'Check',
    title: 'Business rules, with Schematron',
    note: 'The error says which values the rule compared. Change the total to 122.29, and the bill passes.',
    workspace: {
      name: 'bill.xml',
      text: `<?xml-model href="bill.sch"?>
<bill issued="2026-03-02" due="2026-06-30">
  <line item="Rope">19.99</line>
  <line item="Anchor">100.10</line>
  <line item="Shackle">2.20</line>
  <total>122.92</total>
</bill>
`,
      files: [
        {
          name: 'bill.sch',
          text: `<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <pattern>
    <rule context="total">
      <assert id="SUM" test="xs:decimal(.) = sum(../line/xs:decimal(.))">
        The total must be the sum of the lines.
      </assert>
    </rule>
    <rule context="bill">
      <let name="days" value="days-from-duration(xs:date(@due) - xs:date(@issued))"/>
      <assert id="TERM" role="warning" test="$days le 60">
        A bill should be due within 60 days.
      </assert>
    </rule>
  </pattern>
</schema>
`,
        },
      ],
    },
  },
  {
    goal: 'Check',
    title: 'Writing with a schema',
    note: 'Type < on the empty line to see what may stand there. Point at a name for its meaning, and take the fix in Errors.',
    workspace: {
      name: 'voyage.xml',
      text: `<voyage xmlns="urn:example:voyage">
  <vessel>Kittiwake</vessel>
  <leg under="sial">
    <to>Skye</to>
    <date>2026-05-04</date>
  </leg>
${'  '}
</voyage>
`,
      files: [
        {
          name: 'voyage.xsd',
          text: `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:example:voyage"
           targetNamespace="urn:example:voyage" elementFormDefault="qualified">
  <xs:element name="voyage">
    <xs:complexType>
      <xs:sequence>
        <xs:element name="vessel" type="xs:string"/>
        <xs:element name="leg" type="Leg" maxOccurs="unbounded"/>
        <xs:element name="remarks" type="xs:string" minOccurs="0"/>
      </xs:sequence>
    </xs:complexType>
  </xs:element>
  <xs:complexType name="Leg">
    <xs:annotation>
      <xs:documentation>The passage from one harbour to the next.</xs:documentation>
    </xs:annotation>
    <xs:sequence>
      <xs:element name="to" type="xs:string"/>
      <xs:element name="date" type="xs:date"/>
      <xs:element name="miles" type="xs:decimal" minOccurs="0"/>
    </xs:sequence>
    <xs:attribute name="under" use="required">
      <xs:simpleType>
        <xs:restriction base="xs:token">
          <xs:enumeration value="sail"/>
          <xs:enumeration value="engine"/>
          <xs:enumeration value="tow"/>
        </xs:restriction>
      </xs:simpleType>
    </xs:attribute>
  </xs:complexType>
</xs:schema>
`,
        },
      ],
    },
  },
];
