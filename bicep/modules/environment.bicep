param name string
param location string

@description('Whether the environment runs a collector, which sets OTEL_EXPORTER_OTLP_ENDPOINT in each container.')
param collectsTelemetry bool

resource workspace 'Microsoft.OperationalInsights/workspaces@2025-02-01' = {
  name: '${name}-logs'
  location: location
  properties: {
    sku: { name: 'PerGB2018' }
    retentionInDays: 30
  }
}

resource insights 'Microsoft.Insights/components@2020-02-02' = if (collectsTelemetry) {
  name: '${name}-traces'
  location: location
  kind: 'web'
  properties: {
    Application_Type: 'web'
    WorkspaceResourceId: workspace.id
  }
}

// The managed collector is a preview feature, so it needs a preview version of the API.
resource environment 'Microsoft.App/managedEnvironments@2025-02-02-preview' = {
  name: name
  location: location
  properties: {
    // No workload profiles: Orleans users have reported replicas there with only link-local addresses.
    appLogsConfiguration: {
      destination: 'log-analytics'
      logAnalyticsConfiguration: {
        customerId: workspace.properties.customerId
        sharedKey: workspace.listKeys().primarySharedKey
      }
    }
    appInsightsConfiguration: collectsTelemetry ? { connectionString: insights!.properties.ConnectionString } : null
    openTelemetryConfiguration: collectsTelemetry
      ? {
          tracesConfiguration: { destinations: ['appInsights'] }
          logsConfiguration: { destinations: ['appInsights'] }
        }
      : null
  }
}

output id string = environment.id
