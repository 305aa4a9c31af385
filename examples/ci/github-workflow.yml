# Save as .github/workflows/archive.yml, with the repository that you take pdscheck from.
name: archive
on: [push, pull_request]
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: YOUR-ORGANISATION/pdscheck@main
        with:
          targets: delivery
          args: |
            --format=html=pdscheck.html
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: pdscheck
          path: pdscheck.html
