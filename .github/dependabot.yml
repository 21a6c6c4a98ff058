version: 2
updates:
  - package-ecosystem: nuget
    directory: /
    schedule:
      interval: monthly
    groups:
      packages:
        patterns: ["*"]
        update-types: [minor, patch]
  - package-ecosystem: npm
    directory: /tests/azurite
    schedule:
      interval: monthly
  - package-ecosystem: github-actions
    directory: /
    schedule:
      interval: monthly
