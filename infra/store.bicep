// The account that holds the users' files and results.
import { roles } from 'roles.bicep'

@minLength(3)
@maxLength(24)
param name string
param location string
param tags object
param deployerId string
param uploaderId string
param readerId string

var containerNames = ['incoming', 'config', 'series', 'rejected', 'work', 'results']

var grants = filter(
  [
    { principal: uploaderId, container: 'incoming', role: roles.blobContributor }
    { principal: uploaderId, container: 'config', role: roles.blobContributor }
    { principal: uploaderId, container: 'rejected', role: roles.blobReader }
    { principal: readerId, container: 'results', role: roles.blobReader }
  ],
  grant => !empty(grant.principal)
)

// Owning an account gives no access to its blobs. A Fabric shortcut and a SAS need a delegation key, which only a role
// on the account can give, and which opens nothing that its holder could not read.
var accountGrants = filter(
  [
    { principal: deployerId, role: roles.blobContributor }
    { principal: readerId, role: roles.blobDelegator }
  ],
  grant => !empty(grant.principal)
)

resource account 'Microsoft.Storage/storageAccounts@2024-01-01' = {
  name: name
  location: location
  tags: tags
  kind: 'StorageV2'
  sku: { name: 'Standard_LRS' }
  properties: {
    allowBlobPublicAccess: false
    allowSharedKeyAccess: false
    defaultToOAuthAuthentication: true
    minimumTlsVersion: 'TLS1_2'
    supportsHttpsTrafficOnly: true
  }
}

resource blobs 'Microsoft.Storage/storageAccounts/blobServices@2024-01-01' = {
  parent: account
  name: 'default'
  properties: {
    isVersioningEnabled: true
    lastAccessTimeTrackingPolicy: { enable: true }
    deleteRetentionPolicy: { enabled: true, days: 14 }
    containerDeleteRetentionPolicy: { enabled: true, days: 14 }
  }
}

resource containers 'Microsoft.Storage/storageAccounts/blobServices/containers@2024-01-01' = [
  for container in containerNames: {
    parent: blobs
    name: container
    properties: { publicAccess: 'None' }
  }
]

// Earlier versions of incoming/ and config/ are kept, since only users can make those again.
resource lifecycle 'Microsoft.Storage/storageAccounts/managementPolicies@2024-01-01' = {
  parent: account
  name: 'default'
  properties: {
    policy: {
      rules: [
        {
          name: 'expire-work'
          type: 'Lifecycle'
          definition: {
            filters: { blobTypes: ['blockBlob'], prefixMatch: ['work/'] }
            actions: {
              // By last use, so that the work on a site that never changes is never done again.
              baseBlob: { delete: { daysAfterLastAccessTimeGreaterThan: 30 } }
              version: { delete: { daysAfterCreationGreaterThan: 1 } }
            }
          }
        }
        {
          name: 'expire-replaced-output'
          type: 'Lifecycle'
          definition: {
            filters: { blobTypes: ['blockBlob'], prefixMatch: ['series/', 'rejected/', 'results/'] }
            actions: { version: { delete: { daysAfterCreationGreaterThan: 7 } } }
          }
        }
      ]
    }
  }
}

resource access 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for grant in grants: {
    scope: containers[indexOf(containerNames, grant.container)]
    name: guid(account.id, grant.container, grant.principal, grant.role)
    properties: {
      principalId: grant.principal
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', grant.role)
    }
  }
]

resource accountAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for grant in accountGrants: {
    scope: account
    name: guid(account.id, grant.principal, grant.role)
    properties: {
      principalId: grant.principal
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', grant.role)
    }
  }
]

resource topic 'Microsoft.EventGrid/systemTopics@2025-02-15' = {
  name: 'evgt-${name}'
  location: location
  tags: tags
  properties: { source: account.id, topicType: 'Microsoft.Storage.StorageAccounts' }
}

output name string = account.name
output address string = account.properties.primaryEndpoints.blob
output topicName string = topic.name
