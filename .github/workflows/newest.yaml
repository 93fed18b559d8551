name: Newest Home Assistant
on:
  schedule:
    # Home Assistant releases on Wednesdays.
    - cron: "17 4 * * 4"
  workflow_dispatch:
permissions:
  contents: read
jobs:
  live:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - run: scripts/test --newest
