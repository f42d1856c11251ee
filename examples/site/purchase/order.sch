<?xml version="1.0" encoding="UTF-8"?>
<!-- The chandlery's business rules. They run only on an order that has passed order.xsd. -->
<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <ns prefix="xs" uri="http://www.w3.org/2001/XMLSchema"/>
  <let name="catalogue" value="doc('../catalogue/catalogue.xml')"/>

  <pattern id="order">
    <rule context="due">
      <assert id="DUE" test="xs:date(.) ge xs:date(../placed)">An order cannot be due before it is placed.</assert>
    </rule>
    <rule context="total">
      <let name="sum" value="sum(../line/xs:decimal(@amount))"/>
      <assert id="TOTAL" test="xs:decimal(.) eq $sum">
        The total must be the sum of the lines, <value-of select="format-number($sum, '0.00')"/>.
      </assert>
    </rule>
    <rule context="line">
      <let name="item" value="$catalogue//*[@sku = current()/@sku]"/>
      <assert id="SKU" test="$item" subject="@sku">The catalogue has no item <value-of select="@sku"/>.</assert>
      <report id="STOCK" flag="warning" test="$item/@stock &lt; xs:integer(@quantity)" subject="@quantity">
        Only <value-of select="$item/@stock"/> are in stock, so the rest will follow later.
      </report>
    </rule>
  </pattern>
</schema>
