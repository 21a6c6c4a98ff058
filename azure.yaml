name: serverless-forecast
services:
  pipeline:
    project: ./src/ServerlessForecast.Functions
    language: dotnet
    host: function
hooks:
  # The subscription needs a key that exists only once the app has started.
  postdeploy:
    posix:
      shell: sh
      run: ./infra/hooks/subscribe.sh
    windows:
      shell: pwsh
      run: ./infra/hooks/subscribe.ps1
