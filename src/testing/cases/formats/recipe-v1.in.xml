<export xmlns:x="urn:m">
  <!-- c -->
  <head/>
  <row old="1"><x:qty>2</x:qty><ref>12AB</ref><who>Ann</who><payload>&lt;p/></payload></row>
</export>
