name: serverless-forecast
services:
  pipeline:
    project: ./src/ServerlessForecast.Functions
    language: dotnet
    host: function
hooks:
  # The subscription needs a key that exists only once the app has started.
  # Interactive, so that the next commands stay on the screen.
  postdeploy:
    posix:
      shell: sh
      run: ./infra/hooks/subscribe.sh
      interactive: true
    windows:
      shell: pwsh
      run: ./infra/hooks/subscribe.ps1
      interactive: true
