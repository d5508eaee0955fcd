/** One vocabulary in each of the three languages. */
export const SHOP = {
  'shop.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="shop"><xs:complexType><xs:sequence><xs:element ref="item" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element>
  <xs:element name="item">
    <xs:annotation><xs:documentation>A thing for sale.</xs:documentation></xs:annotation>
    <xs:complexType>
      <xs:sequence>
        <xs:element name="name" type="xs:string"/>
        <xs:element name="size"><xs:complexType><xs:simpleContent><xs:extension base="xs:string"><xs:attribute name="unit">
          <xs:simpleType><xs:restriction base="xs:token"><xs:enumeration value="cm"/><xs:enumeration value="inch"/></xs:restriction></xs:simpleType>
        </xs:attribute></xs:extension></xs:simpleContent></xs:complexType></xs:element>
        <xs:element name="note" type="xs:string" minOccurs="0"/>
      </xs:sequence>
      <xs:attribute name="colour"/><xs:attribute name="code" use="required"/>
    </xs:complexType>
  </xs:element>
</xs:schema>`,
  'shop.rng': `<element name="shop" xmlns="http://relaxng.org/ns/structure/1.0" xmlns:a="http://relaxng.org/ns/compatibility/annotations/1.0">
  <oneOrMore><element name="item">
    <a:documentation>A thing for sale.</a:documentation>
    <optional><attribute name="colour"/></optional><attribute name="code"/>
    <element name="name"><text/></element>
    <element name="size"><optional><attribute name="unit"><choice><value>cm</value><value>inch</value></choice></attribute></optional><text/></element>
    <optional><element name="note"><text/></element></optional>
  </element></oneOrMore>
</element>`,
  'shop.dtd': `<!ELEMENT shop (item+)>
<!-- A thing for sale. -->
<!ELEMENT item (name, size, note?)>
<!ATTLIST item colour CDATA #IMPLIED code CDATA #REQUIRED>
<!ELEMENT name (#PCDATA)>
<!ELEMENT size (#PCDATA)>
<!ATTLIST size unit (cm | inch) #IMPLIED>
<!ELEMENT note (#PCDATA)>`,
};
