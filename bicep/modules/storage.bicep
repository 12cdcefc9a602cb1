@minLength(3)
@maxLength(24)
param name string
param location string
param siloPrincipalId string
param keyManagerIds string[]

// The silos use blobs and tables, and nothing else. Both roles stop at this account's data.
var blobDataContributor = 'ba92f5b4-2d11-453d-a403-e96b0029c9fe'
var tableDataContributor = '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3'

resource account 'Microsoft.Storage/storageAccounts@2024-01-01' = {
  name: name
  location: location
  kind: 'StorageV2'
  sku: { name: 'Standard_ZRS' }
  properties: {
    allowBlobPublicAccess: false
    allowSharedKeyAccess: false
    defaultToOAuthAuthentication: true
    minimumTlsVersion: 'TLS1_2'
    supportsHttpsTrafficOnly: true
  }
}

resource siloRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in [blobDataContributor, tableDataContributor]: {
    scope: account
    name: guid(account.id, siloPrincipalId, role)
    properties: {
      principalId: siloPrincipalId
      principalType: 'ServicePrincipal'
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
    }
  }
]

resource keyManagerRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for id in keyManagerIds: {
    scope: account
    name: guid(account.id, id, blobDataContributor)
    properties: {
      principalId: id
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', blobDataContributor)
    }
  }
]

output blobUrl string = account.properties.primaryEndpoints.blob
