<?xml version="1.0" encoding="UTF-8"?>
<?xml-stylesheet type="text/xsl" href="screen.xsl" media="screen"?>
<?xml-stylesheet type="text/xsl" href="handheld.xsl" media="handheld" alternate="yes"?>
<?xml-stylesheet type="text/xsl" href="text.xsl" media="tty, cli" alternate="yes"?>
<catalogue name="Harbour chandlery" currency="EUR">
  <product sku="R-12" department="Rope" stock="14">
    <name>Mooring line, 12 mm</name>
    <price>32.25</price>
  </product>
  <product sku="R-04" department="Rope" stock="60">
    <name>Whipping twine</name>
    <price>7.20</price>
  </product>
  <product sku="G-10" department="Ground tackle" stock="3">
    <name>Plough anchor</name>
    <price>189.00</price>
  </product>
  <product sku="G-21" department="Ground tackle" stock="0">
    <name>Bow shackle 3/8"</name>
    <price>5.90</price>
  </product>
  <product sku="L-02" department="Lights" stock="8">
    <name>Port &amp; starboard lamps</name>
    <price>74.50</price>
  </product>
</catalogue>
