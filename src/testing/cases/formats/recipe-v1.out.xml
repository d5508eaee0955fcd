<export><row seen="yes"><count>3</count><ref>12</ref><p/></row><row seen="yes"><who>Xxx</who></row></export>
