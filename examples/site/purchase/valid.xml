<?xml version="1.0" encoding="UTF-8"?>
<order number="1041">
  <vessel>Marigold</vessel>
  <placed>2026-03-16</placed>
  <due>2026-03-20</due>
  <line sku="G-10" quantity="1" amount="189.00"/>
  <line sku="R-04" quantity="3" amount="21.60"/>
  <total>210.60</total>
</order>
