<?xml version="1.0" encoding="UTF-8"?>
<invoice xmlns="urn:example:harbour:invoice" number="2026-119">
  <buyer>The ketch Marigold</buyer>
  <issued>2026-03-16</issued>
  <line amount="96.00">Berth at the town quay, four nights</line>
  <line amount="12.40">Shore power</line>
  <line amount="189.00">Plough anchor</line>
  <total>279.40</total>
</invoice>
