# Two silos on Azurite, with their traces in Jaeger. See docs/hosting.md.
#   docker compose --file infra/compose.yaml up --build

x-orbital: &orbital
  build:
    context: ..
    dockerfile: infra/Dockerfile
    target: service
  environment:
    # Azurite has no published port, so this account key opens nothing from outside.
    ORBITAL_STORAGE: "DefaultEndpointsProtocol=http;AccountName=orbital;AccountKey=bm90LWEtc2VjcmV0;\
      BlobEndpoint=http://azurite:10000/orbital;TableEndpoint=http://azurite:10002/orbital"
    OTEL_EXPORTER_OTLP_ENDPOINT: http://jaeger:4317
    # Jaeger takes traces only.
    OTEL_METRICS_EXPORTER: none
    OTEL_LOGS_EXPORTER: none
  volumes:
    - key:/home/orbital
  depends_on: [azurite, jaeger]
  # A silo ends if it finds no storage or no key yet, and is then started again.
  restart: on-failure
  stop_grace_period: 45s

services:
  azurite:
    build:
      context: ..
      dockerfile: infra/Dockerfile
      target: azurite
    command: [--blobHost, 0.0.0.0, --tableHost, 0.0.0.0, --disableProductStyleUrl]
    environment:
      AZURITE_ACCOUNTS: orbital:bm90LWEtc2VjcmV0
    volumes:
      - data:/data
    # It saves on SIGTERM, and would lose its last writes to SIGKILL.
    stop_grace_period: 30s

  jaeger:
    image: jaegertracing/jaeger:2.10.0
    ports: ["127.0.0.1:16686:16686"]

  # Makes the first API key, once. It goes to a file, not to the log.
  key:
    <<: *orbital
    entrypoint: [sh, -c]
    command:
      - test -s /home/orbital/key || dotnet /app/orbital.dll keys create --scope operate --name compose > /home/orbital/key

  silo-1:
    <<: *orbital
    ports: ["127.0.0.1:5080:8080"]

  silo-2:
    <<: *orbital
    ports: ["127.0.0.1:5081:8080"]

volumes:
  data:
  key:
