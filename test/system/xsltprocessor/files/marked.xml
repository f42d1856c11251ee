<a href="latin1.xml">naïve</a>
