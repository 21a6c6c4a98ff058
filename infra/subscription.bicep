// Deployed by the post-deploy hook, once the app can answer Event Grid's handshake.
param topicName string
param appName string

resource topic 'Microsoft.EventGrid/systemTopics@2025-02-15' existing = { name: topicName }

resource app 'Microsoft.Web/sites@2024-11-01' existing = { name: appName }

var key = listKeys('${app.id}/host/default', app.apiVersion).systemKeys.blobs_extension

resource fileDropped 'Microsoft.EventGrid/systemTopics/eventSubscriptions@2025-02-15' = {
  parent: topic
  name: 'file-dropped'
  properties: {
    eventDeliverySchema: 'EventGridSchema'
    filter: {
      includedEventTypes: ['Microsoft.Storage.BlobCreated']
      subjectBeginsWith: '/blobServices/default/containers/incoming/'
    }
    destination: {
      endpointType: 'WebHook'
      properties: {
        endpointUrl: 'https://${app.properties.defaultHostName}/runtime/webhooks/blobs?functionName=Host.Functions.FileDropped&code=${uriComponent(key)}'
      }
    }
  }
}
