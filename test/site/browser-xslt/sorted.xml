<?xml-stylesheet type="text/xsl" href="sorted.xsl"?>
<list><i>zebra</i><i>Banana</i><i>Éclair</i><i>apple</i><i>banana</i><i>Apple</i><i>eel</i><i>10</i><i>9</i><i>_x</i><i>a b</i></list>
