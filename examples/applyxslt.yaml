# The example site, which `npm start` serves. docs/configuration.md explains each setting.
root: site
# Recommended: XSLT 2.0 and 3.0 then compile and run many times as fast as on SaxonJS.
engine: native
# For search/, whose script calls XSLTProcessor.
xsltProcessor: true
# For invoices/. The rules lie outside the site, and are not served.
scenarios: rules/scenarios.xml
uploadPage: true

sources:
  # So that the example needs no network, the price service is a folder of this same server.
  quote:
    type: http
    url: http://127.0.0.1:${APPLYXSLT_PORT:-8080}/quotes/service/{symbol}.xml
    lifetime: 30
  # Needs DATABASE_URL, and the table from orders.sql.
  orders:
    type: sql
    query: >
      select id, placed, vessel, status, total, note from orders
      where status = coalesce($1, status) order by id
    inputs: [status]

routes:
  - path: /feeds/*.xml
    stylesheets: /stylesheets/feed.xsl
  - path: /sitemap.xml
    stylesheets: /stylesheets/sitemap.xsl

  - path: /catalogue.{format}
    source: /catalogue/catalogue.xml
    stylesheets: /catalogue/to-{format}.xsl

  - path: /quotes/{symbol}.html
    source: quote
    stylesheets: /quotes/quote.xsl
  - path: /orders
    source: orders
    stylesheets: /orders/orders.xsl
  - path: /weather
    source: /weather/readings.json
    stylesheets: /weather/readings.xsl
  - path: /fibonacci
    source: none
    stylesheets: /fibonacci/fibonacci.xsl
    template: numbers

  - path: /purchase/{name}.html
    source: /purchase/{name}.xml
    validate: [/purchase/order.xsd, /purchase/order.sch]
    stylesheets: /purchase/order.xsl

  - when: { root: '{urn:example:harbour:invoice}invoice', medium: print }
    stylesheets: /invoices/print.xsl
    format: pdf
    pdf: { profile: PDF/A-3b, attachSource: true }
  - when: { root: '{urn:example:harbour:invoice}invoice' }
    stylesheets: /invoices/view.xsl
