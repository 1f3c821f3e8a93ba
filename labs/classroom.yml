# Grades each push, for GitHub Classroom, which looks for these names of the workflow and the job.
name: Autograding Tests

on: [push, repository_dispatch, workflow_dispatch]

permissions:
  actions: read
  checks: write
  contents: read

jobs:
  run-autograding-tests:
    runs-on: ubuntu-24.04
    if: github.actor != 'github-classroom[bot]'
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v7
      - run: sh tools/setup/deps.sh base
      - id: lab
        run: make -s grade GRADE_FLAGS=--classroom >>"$GITHUB_OUTPUT"
      - uses: classroom-resources/autograding-grading-reporter@v1
        env:
          LAB_RESULTS: ${{ steps.lab.outputs.result }}
        with:
          runners: lab
