metadata description = 'OrbitalGrains on Azure Container Apps. Deploy it to a resource group of its own.'

@description('Begins the name of each resource. Lower-case letters and digits.')
@minLength(3)
@maxLength(11)
param name string = 'orbital'

param location string = resourceGroup().location

@description('The image in this deployment\'s registry, such as orbitalgrains:0.1.0. Empty makes all but the silos, so that an image can be pushed and a key made first.')
param image string = ''

@description('Runs go on with no request, so the service never scales to zero. With two, work has somewhere to move.')
@minValue(1)
param minSilos int = 2

@minValue(1)
param maxSilos int = 6

@description('Deletes deployments this many days after they end. 0 keeps everything.')
@minValue(0)
param retainDays int = 0

@description('An OTLP collector, over gRPC. Empty sends traces and logs to Application Insights through the environment\'s own collector.')
param otlpEndpoint string = ''

@description('Headers for that collector, as name=value,name=value.')
@secure()
param otlpHeaders string = ''

@description('Object ids of the users, groups or applications that may run orbital keys against the storage account.')
param keyManagerIds string[] = []

var uniqueName = '${name}${uniqueString(resourceGroup().id)}'

resource identity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' = {
  name: '${name}-silos'
  location: location
}

module storage 'modules/storage.bicep' = {
  params: {
    name: uniqueName
    location: location
    siloPrincipalId: identity.properties.principalId
    keyManagerIds: keyManagerIds
  }
}

module registry 'modules/registry.bicep' = {
  params: {
    name: uniqueName
    location: location
    siloPrincipalId: identity.properties.principalId
  }
}

module environment 'modules/environment.bicep' = {
  params: {
    name: name
    location: location
    collectsTelemetry: empty(otlpEndpoint)
  }
}

module silos 'modules/silos.bicep' = if (!empty(image)) {
  params: {
    name: name
    location: location
    environmentId: environment.outputs.id
    identityId: identity.id
    identityClientId: identity.properties.clientId
    registryServer: registry.outputs.server
    image: image
    storageUrl: storage.outputs.blobUrl
    minSilos: minSilos
    maxSilos: max(minSilos, maxSilos)
    retainDays: retainDays
    otlpEndpoint: otlpEndpoint
    otlpHeaders: otlpHeaders
  }
}

output registryName string = registry.outputs.name
output registryServer string = registry.outputs.server
output storageUrl string = storage.outputs.blobUrl
output serviceUrl string = silos.?outputs.url ?? ''
