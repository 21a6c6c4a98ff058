targetScope = 'subscription'

@minLength(1)
@maxLength(64)
param environmentName string

@description('A region that offers the Flex Consumption plan.')
param location string

@description('Who is told of a failed or missing run. Without an address, alerts show in the portal only.')
param alertEmail string = ''

@description('The object id of a user or group that may drop files and change the settings.')
param uploaderId string = ''

@description('The object id of a user, group or application that may read the results.')
param readerId string = ''

var token = uniqueString(subscription().id, environmentName, location)
var tags = { 'azd-env-name': environmentName }

resource group 'Microsoft.Resources/resourceGroups@2024-03-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: tags
}

module store 'store.bicep' = {
  scope: group
  params: {
    name: 'stdata${token}'
    location: location
    tags: tags
    deployerId: deployer().objectId
    uploaderId: uploaderId
    readerId: readerId
  }
}

module monitoring 'monitoring.bicep' = {
  scope: group
  params: { token: token, location: location, tags: tags, alertEmail: alertEmail }
}

module app 'app.bicep' = {
  scope: group
  params: {
    token: token
    location: location
    tags: tags
    storeName: store.outputs.name
    insightsName: monitoring.outputs.insightsName
  }
}

output AZURE_RESOURCE_GROUP string = group.name
output FUNCTION_APP_NAME string = app.outputs.name
output STORE_ACCOUNT_NAME string = store.outputs.name
output STORE_ADDRESS string = store.outputs.address
output STORE_TOPIC_NAME string = store.outputs.topicName
