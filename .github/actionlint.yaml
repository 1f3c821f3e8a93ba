# GitHub's own runners that are newer than actionlint 1.7.
self-hosted-runner:
  labels: [ubuntu-26.04]
