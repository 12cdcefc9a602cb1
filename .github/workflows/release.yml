name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

concurrency: release

jobs:
  check:
    uses: ./.github/workflows/ci.yml

  publish:
    needs: check
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: write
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
      - name: Pack the tool and the libraries
        run: .ci/pack out -p:Version="${GITHUB_REF_NAME#v}"
      - name: Build the command for machines that have no SDK
        run: |
          dotnet publish src/OrbitalGrains.Cli --configuration Release --output out/orbital \
            -p:UseAppHost=false -p:RequireConsole=true -p:Version="${GITHUB_REF_NAME#v}"
          tar --create --gzip --file "out/orbital-$GITHUB_REF_NAME.tar.gz" --directory out orbital
      - name: Publish the packages
        if: vars.NUGET_SOURCE != ''
        env:
          SOURCE: ${{ vars.NUGET_SOURCE }}
          KEY: ${{ secrets.NUGET_API_KEY }}
        run: dotnet nuget push 'out/*.nupkg' --source "$SOURCE" --api-key "$KEY" --skip-duplicate
      - name: Make the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" out/*.nupkg out/*.tar.gz --verify-tag --generate-notes

  deploy:
    needs: publish
    if: vars.AZURE_RESOURCE_GROUP != ''
    runs-on: ubuntu-latest
    timeout-minutes: 40
    environment:
      name: production
      url: ${{ steps.silos.outputs.url }}
    permissions:
      contents: read
      id-token: write
    env:
      GROUP: ${{ vars.AZURE_RESOURCE_GROUP }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - name: Sign in with OIDC
        uses: azure/login@v2
        with:
          client-id: ${{ vars.AZURE_CLIENT_ID }}
          tenant-id: ${{ vars.AZURE_TENANT_ID }}
          subscription-id: ${{ vars.AZURE_SUBSCRIPTION_ID }}
      - name: Push the image
        run: |
          server=$(az acr list --resource-group "$GROUP" --query '[0].loginServer' --output tsv)
          az acr login --name "${server%%.*}"
          docker build --file infra/Dockerfile --tag "$server/orbitalgrains:$GITHUB_REF_NAME" .
          docker push "$server/orbitalgrains:$GITHUB_REF_NAME"
      - name: Deploy the silos
        id: silos
        run: |
          url=$(ORBITAL_IMAGE="orbitalgrains:$GITHUB_REF_NAME" az deployment group create --resource-group "$GROUP" \
            --parameters bicep/main.bicepparam --query properties.outputs.serviceUrl.value --output tsv)
          echo "url=$url" >> "$GITHUB_OUTPUT"
          curl --fail --retry 60 --retry-delay 5 --retry-all-errors "$url/readyz"
