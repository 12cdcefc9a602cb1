# From the repository's root: docker build --file infra/Dockerfile --tag orbitalgrains .

FROM node:22-slim AS node

FROM ubuntu:24.04 AS build
RUN apt-get update \
 && apt-get install --yes --no-install-recommends ca-certificates dotnet-sdk-10.0 \
 && rm -rf /var/lib/apt/lists/*
# The build bundles the web console with Node.js.
COPY --from=node /usr/local /usr/local
ENV DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY . .
RUN dotnet publish src/OrbitalGrains.Cli --configuration Release --output /app -p:UseAppHost=false -p:RequireConsole=true

# The storage emulator of compose.yaml, in the version that the tests run on.
FROM node AS azurite
WORKDIR /azurite
COPY infra/azurite/ .
RUN npm ci --ignore-scripts && install --directory --owner node /data
USER node
ENTRYPOINT ["node", "node_modules/azurite/dist/src/azurite.js", "--location", "/data", \
            "--silent", "--disableTelemetry", "--skipApiVersionCheck"]

FROM ubuntu:24.04 AS service
RUN apt-get update \
 && apt-get install --yes --no-install-recommends ca-certificates aspnetcore-runtime-10.0 \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --create-home orbital
COPY --from=build /app /app
USER 10001
EXPOSE 8080 11111
ENTRYPOINT ["dotnet", "/app/orbital.dll"]
# The storage comes from ORBITAL_STORAGE.
CMD ["serve", "--urls", "http://0.0.0.0:8080", "--silo-address", "auto", "--silo-port", "11111", "--log-format", "json"]
