FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json /app/schema.graphql /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/bin bin
COPY --from=build /app/dist dist
# /data holds the embedded PostgreSQL, which runs when DATABASE_URL is not set.
RUN ln -s /app/bin/stemma.js /usr/local/bin/stemma && install -d -o node -g node /data
ENV NODE_ENV=production HOST=0.0.0.0 PORT=4000 STEMMA_DATA_DIR=/data
USER node
VOLUME /data
EXPOSE 4000
HEALTHCHECK --interval=10s --start-period=30s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/readyz`).then((response) => process.exit(response.ok ? 0 : 1))"]
ENTRYPOINT ["stemma"]
CMD ["serve"]
