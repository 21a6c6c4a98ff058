#!/bin/sh
# Sends the events of incoming/ to the blob trigger. azd supplies the variables, from the outputs of main.bicep.
set -eu

# The app makes its key and answers the handshake only once it has started, which can take a few minutes.
for attempt in 1 2 3 4 5 6; do
  if az deployment group create --output none --name file-dropped \
    --subscription "$AZURE_SUBSCRIPTION_ID" --resource-group "$AZURE_RESOURCE_GROUP" \
    --template-file "$(dirname "$0")/../subscription.bicep" \
    --parameters topicName="$STORE_TOPIC_NAME" appName="$FUNCTION_APP_NAME"; then
    echo "The app is ready. Your role can take ten minutes to arrive. With your files in counts/, run:"
    echo "  sforecast upload counts --to $STORE_ADDRESS --wait"
    echo "  sforecast fetch $STORE_ADDRESS --out out"
    exit 0
  fi
  echo "Attempt $attempt of 6 failed." >&2
  sleep 30
done
echo "The blob trigger is not subscribed. Check 'az login', then run: azd hooks run postdeploy" >&2
exit 1
