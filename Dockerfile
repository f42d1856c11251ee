# Any image with npm and a supported Node will do.
ARG BASE_IMAGE=node:24-slim

FROM ${BASE_IMAGE} AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --ignore-scripts
COPY tsconfig.json ./
COPY scripts/bundle.js scripts/bundle-node.js scripts/
COPY src src
# Packages stay whole: SaxonJS may be redistributed only unmodified and with its LICENSE.txt.
RUN npx tsc --incremental false --tsBuildInfoFile null --declaration false \
 && node scripts/bundle.js \
 && node scripts/bundle-node.js \
 && npm prune --omit=dev --ignore-scripts \
 && mkdir /site

FROM ${BASE_IMAGE}
ENV NODE_ENV=production APPLYXSLT_HOST=0.0.0.0
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
COPY --from=build /site /site
COPY package.json LICENSE /app/
COPY config /app/config
COPY stylesheets /app/stylesheets
WORKDIR /site
# A number, so that Kubernetes can verify runAsNonRoot.
USER 1000:1000
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=5s --start-period=20s \
  CMD node -e "fetch('http://127.0.0.1:${APPLYXSLT_PORT:-8080}${APPLYXSLT_PREFIX}/healthz').then((r) => process.exit(r.ok ? 0 : 1))"
ENTRYPOINT ["node", "/app/dist/cli/main.js"]
CMD ["serve"]
