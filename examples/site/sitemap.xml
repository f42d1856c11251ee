<?xml version="1.0" encoding="UTF-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
  <url>
    <loc>https://harbour.example/</loc>
    <lastmod>2026-03-16</lastmod>
    <changefreq>weekly</changefreq>
    <priority>1.0</priority>
  </url>
  <url>
    <loc>https://harbour.example/tides/</loc>
    <lastmod>2026-03-17T00:05:00Z</lastmod>
    <changefreq>daily</changefreq>
    <priority>0.8</priority>
  </url>
  <url>
    <loc>https://harbour.example/catalogue/catalogue.xml</loc>
    <lastmod>2026-02-01</lastmod>
    <changefreq>monthly</changefreq>
  </url>
  <url>
    <loc>https://harbour.example/notices/14</loc>
  </url>
</urlset>
