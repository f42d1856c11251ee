<nmaprun scanner="nmap" args="nmap -sV 192.0.2.0/30" start="1700000000" startstr="Tue Nov 14 22:13:20 2023" version="7.93">
  <scaninfo type="syn" protocol="tcp" numservices="3" services="22,80,443"/>
  <verbose level="0"/><debugging level="0"/>
  <host>
    <status state="up" reason="echo-reply"/><address addr="192.0.2.2" addrtype="ipv4"/>
    <hostnames><hostname name="quay.example" type="PTR"/></hostnames>
    <ports>
      <extraports state="closed" count="1"><extrareasons reason="reset" count="1"/></extraports>
      <port protocol="tcp" portid="22"><state state="open" reason="syn-ack"/><service name="ssh" product="OpenSSH" version="9.2"/></port>
      <port protocol="tcp" portid="80"><state state="filtered" reason="no-response"/><service name="http"/><script id="http-title" output="Tides &lt;today&gt;"/></port>
    </ports>
    <os><portused state="open" proto="tcp" portid="22"/><osmatch name="Linux 6" accuracy="96"/></os>
  </host>
  <host><status state="down" reason="no-response"/><address addr="192.0.2.1" addrtype="ipv4"/></host>
  <runstats><finished time="1700000009" timestr="Tue Nov 14 22:13:29 2023" elapsed="9.1" summary="2 addresses scanned"/><hosts up="1" down="1" total="2"/></runstats>
</nmaprun>
