<?xml version="1.0" encoding="UTF-8"?>
<?xml-stylesheet type="text/xsl" href="booklet.xsl"?>
<guide title="A Guide to the Harbour" subtitle="For visiting boats" xml:lang="en">
  <chapter id="approach" title="The approach">
    <p>The harbour lies behind a bar of sand, which moves a little with every winter's gales. Strangers should cross it
      only in the two hours on either side of high water, and never when the wind blows hard against the ebb. The
      channel is surveyed again each spring, and the buoys are then moved to follow it.<note>A notice on the door of the
      harbour office gives the depths that were last found.</note></p>
    <p>From the fairway buoy, keep the lighthouse in line with the church tower until the first green buoy is abeam.
      Turn slowly to starboard there, and hold the middle of the channel as far as the quay. The <ref to="dues">dues</ref>
      are payable on arrival.</p>
    <aside>Call the harbour office on channel 12 before you cross the bar.</aside>
    <p>Fishing boats leave before dawn and return on the afternoon flood. They are heavily laden, cannot stop quickly,
      and have the right of way throughout the channel. Visitors should keep well to their own side, and should not
      anchor between the buoys, where a cable lies on the bottom. The speed limit is five knots from the bar inwards,
      and a careful helmsman will find that three are enough in the narrows.</p>
    <p>In fog it is better to wait outside, where the holding is good in seven metres, than to feel for the entrance. The
      horn on the lighthouse sounds twice a minute whenever the far shore cannot be seen from the gallery.</p>
  </chapter>
  <chapter id="dues" title="Berths and dues">
    <p>Boats are charged by their length overall, for each night or part of one.<note>A boat that shelters from a gale
      pays nothing for the first night.</note> Water and electricity are included at the quay and on the pontoon.</p>
    <dues>
      <berth name="The quay" depth="3.5" short="18" long="27"/>
      <berth name="The pontoon" depth="2.0" short="22" long="33"/>
      <berth name="A mooring" depth="4.0" short="12" long="16"/>
      <berth name="The drying wall" depth="0.0" short="8" long="11"/>
    </dues>
    <p>The office can greet you in Polish (<q>Dzień dobry</q>), Greek (<q>Καλημέρα</q>) or Ukrainian
      (<q>Добрий день</q>). Read <ref to="approach">the approach</ref> again before you leave.</p>
  </chapter>
</guide>
