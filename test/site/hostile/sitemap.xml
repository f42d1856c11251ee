<?xml version="1.0" encoding="UTF-8"?>
<!-- Every field tries to call attack(). -->
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
  <url>
    <loc>javascript://&lt;script>attack()&lt;/script>/%0Aattack()</loc>
    <lastmod>" onmouseover="attack()</lastmod>
    <changefreq><script xmlns="http://www.w3.org/1999/xhtml">attack()</script></changefreq>
    <priority>&lt;img src=x onerror=attack()></priority>
  </url>
</urlset>
