param name string
param location string
param environmentId string
param identityId string
param identityClientId string
param registryServer string
param image string
param storageUrl string
param minSilos int
param maxSilos int
param retainDays int
param otlpEndpoint string

@secure()
param otlpHeaders string

var httpPort = 8080

// Replicas in one environment reach each other by IP address. The silo port has no ingress: it asks for no key.
var serve = [
  'serve'
  '--urls=http://0.0.0.0:${httpPort}'
  '--silo-address=auto'
  '--silo-port=11111'
  '--log-format=json'
  ...(retainDays > 0 ? ['--retain-days=${retainDays}'] : [])
]

var variables = [
  { name: 'ORBITAL_STORAGE', value: storageUrl }
  { name: 'AZURE_TOKEN_CREDENTIALS', value: 'ManagedIdentityCredential' }
  { name: 'AZURE_CLIENT_ID', value: identityClientId }
  { name: 'OTEL_SERVICE_NAME', value: name }
  // Application Insights takes no metrics from the environment's collector.
  empty(otlpEndpoint) ? { name: 'OTEL_METRICS_EXPORTER', value: 'none' } : { name: 'OTEL_EXPORTER_OTLP_ENDPOINT', value: otlpEndpoint }
  ...(empty(otlpHeaders) ? [] : [{ name: 'OTEL_EXPORTER_OTLP_HEADERS', secretRef: 'otlp-headers' }])
]

resource app 'Microsoft.App/containerApps@2025-01-01' = {
  name: name
  location: location
  identity: {
    type: 'UserAssigned'
    userAssignedIdentities: { '${identityId}': {} }
  }
  properties: {
    environmentId: environmentId
    configuration: {
      activeRevisionsMode: 'Single'
      ingress: { external: true, targetPort: httpPort, allowInsecure: false }
      registries: [{ server: registryServer, identity: identityId }]
      secrets: empty(otlpHeaders) ? [] : [{ name: 'otlp-headers', value: otlpHeaders }]
    }
    template: {
      // A silo takes up to 30 s to hand over its grains and sign off.
      terminationGracePeriodSeconds: 45
      containers: [
        {
          name: 'silo'
          image: '${registryServer}/${image}'
          args: serve
          env: variables
          resources: { cpu: 2, memory: '4Gi' }
          // Only readiness depends on storage: a restart would not bring it back.
          probes: [
            { type: 'Startup', httpGet: { path: '/healthz', port: httpPort }, periodSeconds: 10, failureThreshold: 10 }
            { type: 'Liveness', httpGet: { path: '/healthz', port: httpPort }, periodSeconds: 10, timeoutSeconds: 5, failureThreshold: 3 }
            { type: 'Readiness', httpGet: { path: '/readyz', port: httpPort }, periodSeconds: 5, timeoutSeconds: 5, failureThreshold: 3 }
          ]
        }
      ]
      scale: {
        minReplicas: minSilos
        maxReplicas: maxSilos
        rules: [
          { name: 'requests', http: { metadata: { concurrentRequests: '200' } } }
          { name: 'planning', custom: { type: 'cpu', metadata: { type: 'Utilization', value: '70' } } }
        ]
      }
    }
  }
}

output url string = 'https://${app.properties.configuration.ingress.fqdn}'
