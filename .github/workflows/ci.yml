name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # Ubuntu denies Chromium the namespaces that its sandbox is made of.
      - run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: .ci/run

  compose:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - name: Build the images, and start two silos
        run: docker compose --file infra/compose.yaml up --build --detach
      - name: Both become ready
        run: |
          for port in 5080 5081; do
            curl --fail --retry 60 --retry-delay 2 --retry-all-errors "http://127.0.0.1:$port/readyz"
          done
      - if: failure()
        run: docker compose --file infra/compose.yaml logs azurite silo-1 silo-2
