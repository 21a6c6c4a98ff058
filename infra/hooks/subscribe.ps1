# Sends the events of incoming/ to the blob trigger. azd supplies the variables, from the outputs of main.bicep.

# The app makes its key and answers the handshake only once it has started, which can take a few minutes.
foreach ($attempt in 1..6) {
    az deployment group create --output none --name file-dropped `
        --subscription $env:AZURE_SUBSCRIPTION_ID --resource-group $env:AZURE_RESOURCE_GROUP `
        --template-file "$PSScriptRoot/../subscription.bicep" `
        --parameters "topicName=$env:STORE_TOPIC_NAME" "appName=$env:FUNCTION_APP_NAME"
    if ($LASTEXITCODE -eq 0) {
        Write-Output "The app is ready. Your role can take ten minutes to arrive. With your files in counts/, run:"
        Write-Output "  sforecast upload counts --to $env:STORE_ADDRESS --wait"
        Write-Output "  sforecast fetch $env:STORE_ADDRESS --out out"
        exit 0
    }
    Write-Warning "Attempt $attempt of 6 failed."
    Start-Sleep -Seconds 30
}
Write-Error "The blob trigger is not subscribed. Check 'az login', then run: azd hooks run postdeploy"
exit 1
