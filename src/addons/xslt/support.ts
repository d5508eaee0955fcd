/**
 * The functions that a corrected stylesheet calls. Their names have the prefix `xml`, which needs no declaration, so that
 * no namespace of ours can reach the result.
 */
import { SUPPORT } from './addresses.ts';
import { XSLT_NAMESPACE } from './modules.ts';

export const SUPPORT_URL = `${SUPPORT}functions`;
export const RANKS_URL = `${SUPPORT}ranks`;

/** Gives a number as its digits, and any other value as it is. */
export const IN_DIGITS = 'xml:in-digits';
/** Takes a sort key, and the `lang`, `case-order` and `data-type` of its `xsl:sort`. Gives a number to sort by. */
export const RANK = 'xml:rank';

/** Libxslt prints its errors and each `xsl:message` to one stream. These noncharacters tell them apart. */
export const MARKS = { message: '\ufdd0', sortKey: '\ufdd1', separator: '\ufdd2', end: '\ufdd3' };

export const SUPPORT_STYLESHEET = `
<xsl:stylesheet version="1.0" xmlns:xsl="${XSLT_NAMESPACE}" xmlns:exsl="http://exslt.org/common"
    xmlns:func="http://exslt.org/functions" xmlns:str="http://exslt.org/strings" extension-element-prefixes="func">

  <func:function name="${IN_DIGITS}">
    <xsl:param name="value"/>
    <xsl:choose>
      <xsl:when test="exsl:object-type($value) = 'number' and contains($value, 'e')">
        <func:result select="concat(substring('-', 1, $value &lt; 0), xml:unsigned($value * (1 - 2 * ($value &lt; 0))))"/>
      </xsl:when>
      <xsl:otherwise><func:result select="$value"/></xsl:otherwise>
    </xsl:choose>
  </func:function>

  <func:function name="xml:unsigned">
    <xsl:param name="size"/>
    <xsl:variable name="digits" select="translate(substring-before($size, 'e'), '.', '')"/>
    <xsl:variable name="point" select="1 + translate(substring-after($size, 'e'), '+', '')"/>
    <xsl:choose>
      <!-- libxslt gives 15 digits, but a whole number is exact up to 2^53, so this writes one in two halves. -->
      <xsl:when test="$size = floor($size) and $size &lt;= 9007199254740992">
        <xsl:variable name="low" select="$size mod 100000000"/>
        <func:result select="concat(($size - $low) div 100000000, substring(100000000 + $low, 2))"/>
      </xsl:when>
      <xsl:when test="$point &lt;= 0">
        <func:result select="concat('0.', str:padding(-$point, '0'), $digits)"/>
      </xsl:when>
      <xsl:when test="$point &lt; string-length($digits)">
        <func:result select="concat(substring($digits, 1, $point), '.', substring($digits, $point + 1))"/>
      </xsl:when>
      <xsl:otherwise>
        <func:result select="concat($digits, str:padding($point - string-length($digits), '0'))"/>
      </xsl:otherwise>
    </xsl:choose>
  </func:function>

  <xsl:variable name="xml:ranks" select="document('${RANKS_URL}')"/>
  <xsl:key name="xml:ranks" match="xml:ranked" use="@key"/>

  <func:function name="${RANK}">
    <xsl:param name="text"/><xsl:param name="lang"/><xsl:param name="case-order"/><xsl:param name="data-type"/>
    <xsl:variable name="key" select="concat($lang, '${MARKS.separator}', $case-order, '${MARKS.separator}', $text)"/>
    <xsl:choose>
      <xsl:when test="$data-type = 'number'"><func:result select="number($text)"/></xsl:when>
      <xsl:otherwise>
        <xsl:for-each select="$xml:ranks">
          <xsl:variable name="rank" select="number(key('xml:ranks', $key)/@rank)"/>
          <xsl:if test="not($rank >= 0)">
            <xsl:message><xsl:value-of select="concat('${MARKS.sortKey}', $key, '${MARKS.end}')"/></xsl:message>
          </xsl:if>
          <func:result select="$rank"/>
        </xsl:for-each>
      </xsl:otherwise>
    </xsl:choose>
  </func:function>
</xsl:stylesheet>`;
