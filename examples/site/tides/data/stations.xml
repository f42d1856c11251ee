<?xml version="1.0" encoding="UTF-8"?>
<stations>
  <station id="quay" page="index.xml" name="Town quay">Boats drawing over 2 m should wait for half tide.</station>
  <station id="bar" page="bar.xml" name="Outer bar">Seas break here when the ebb meets a south-westerly.</station>
</stations>
