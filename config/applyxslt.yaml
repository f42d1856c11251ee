# A start for your own configuration: copy it, and run `applyxslt serve --config applyxslt.yaml`.
# docs/configuration.md lists every setting. Paths on disk are relative to this file.
version: 1

host: 127.0.0.1
port: 8080

# The site: a folder, then another server for whatever the folder lacks.
# root: ./site
# upstream: http://127.0.0.1:3000

# Which medium each User-Agent stands for.
mediaURL: media.properties

# Recommended for XSLT 2.0 and 3.0, which otherwise run on SaxonJS. See docs/engines.md.
engine: native

# The stylesheet for a document that names none.
# xslURL: /site.xsl

# The first route that matches chooses the stylesheets. See docs/routes.md.
# routes:
#   - when: { root: [rss, RDF, feed] }
#     stylesheets: /stylesheets/feed.xsl

# Behind a balancer, believe its X-Forwarded-* headers.
# trustProxy: 10.0.0.0/8

timeout: 30s
limits:
  body: 64MiB
  document: 256MiB
