<?xml version="1.0" encoding="UTF-8"?>
<?xml-stylesheet type="text/xsl" href="kml.xsl"?>
<buoys>
  <buoy id="fairway" name="Fairway" latitude="50.000" longitude="-9.000"/>
  <buoy id="north-2" name="North channel 2" latitude="50.012" longitude="-8.985"/>
  <buoy id="north-4" name="North channel 4" latitude="50.019" longitude="-8.971"/>
</buoys>
