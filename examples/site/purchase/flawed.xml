<?xml version="1.0" encoding="UTF-8"?>
<order number="1042">
  <vessel>Marigold</vessel>
  <placed>2026-03-16</placed>
  <due>2026-03-02</due>
  <line sku="G-10" quantity="1" amount="189.00"/>
  <line sku="R-04" quantity="75" amount="540.00"/>
  <line sku="X-99" quantity="2" amount="14.50"/>
  <total>729.00</total>
</order>
