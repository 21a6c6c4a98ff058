param token string
param location string
param tags object
param alertEmail string

// The window of the second allows the nightly run some hours to finish. The texts are those of Log.cs.
var alerts = [
  {
    name: 'run-failed'
    description: 'A run failed or could not start, and the last results stand. The trace gives the cause.'
    query: 'traces | where message startswith "A run failed" or message startswith "A run could not be started"'
    operator: 'GreaterThan'
    threshold: 0
    window: 'PT1H'
  }
  {
    name: 'no-run'
    description: 'No run has been published for more than a day.'
    query: 'traces | where timestamp > ago(28h) and message startswith "Published run"'
    operator: 'LessThan'
    threshold: 1
    window: 'P2D'
  }
]

resource workspace 'Microsoft.OperationalInsights/workspaces@2025-02-01' = {
  name: 'log-${token}'
  location: location
  tags: tags
  properties: { sku: { name: 'PerGB2018' }, retentionInDays: 30 }
}

resource insights 'Microsoft.Insights/components@2020-02-02' = {
  name: 'appi-${token}'
  location: location
  tags: tags
  kind: 'web'
  properties: { Application_Type: 'web', WorkspaceResourceId: workspace.id, DisableLocalAuth: true }
}

resource operators 'Microsoft.Insights/actionGroups@2023-01-01' = {
  name: 'ag-${token}'
  location: 'global'
  tags: tags
  properties: {
    enabled: true
    groupShortName: 'forecast'
    emailReceivers: empty(alertEmail) ? [] : [{ name: 'operator', emailAddress: alertEmail, useCommonAlertSchema: true }]
  }
}

resource rules 'Microsoft.Insights/scheduledQueryRules@2023-12-01' = [
  for alert in alerts: {
    name: '${alert.name}-${token}'
    location: location
    tags: tags
    properties: {
      description: alert.description
      enabled: true
      severity: 1
      scopes: [insights.id]
      evaluationFrequency: 'PT1H'
      windowSize: alert.window
      autoMitigate: true
      // A new workspace has no tables until its first telemetry arrives.
      skipQueryValidation: true
      criteria: {
        allOf: [{ query: alert.query, timeAggregation: 'Count', operator: alert.operator, threshold: alert.threshold }]
      }
      actions: { actionGroups: [operators.id] }
    }
  }
]

output insightsName string = insights.name
