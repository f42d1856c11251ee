<icestats>
  <host>radio.example</host><server_id>Icecast 2.4.4</server_id><location>The "Quay"</location>
  <source mount="/weather.ogg">
    <server_name>Météo &amp; tides</server_name><server_description>Hourly</server_description><server_type>application/ogg</server_type>
    <bitrate>64</bitrate><listeners>3</listeners><listener_peak>11</listener_peak><genre>speech</genre>
    <server_url>https://radio.example/weather</server_url><title>Gale warning</title>
  </source>
  <source mount="/idle.mp3"><listeners>0</listeners></source>
</icestats>
