<testsuites>
  <testsuite package="harbour.tides" name="RangeTest" tests="3" errors="0" failures="0" skipped="0" time="0.437" timestamp="2025-03-01T10:00:00" hostname="builder" id="0">
    <testcase classname="harbour.tides.RangeTest" name="springs" time="0.1"/>
    <testcase classname="harbour.tides.RangeTest" name="neaps" time="0.2"/>
    <testcase classname="harbour.tides.RangeTest" name="surge" time="0.137"/>
  </testsuite>
  <testsuite package="harbour.berths" name="DuesTest" tests="1" errors="0" failures="0" skipped="0" time="1.2" id="1"><testcase name="winter" time="1.2"/></testsuite>
</testsuites>
