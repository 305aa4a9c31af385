name: pdscheck
description: Check a PDS3 or PDS4 delivery against the standard and its ICD.
inputs:
  targets:
    description: Labels, folders, volumes or bundles, one a line.
    default: .
  args:
    description: More arguments for `pdscheck check`, one a line.
    default: ""
  python-version:
    description: The Python that runs pdscheck.
    default: "3.12"
runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: ${{ inputs.python-version }}
        update-environment: false
    - name: Install pdscheck
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        "$PYTHON" -m venv "$RUNNER_TEMP/pdscheck"
        "$RUNNER_TEMP/pdscheck/bin/python" -m pip install --quiet "$GITHUB_ACTION_PATH"
    # Restoring and saving are apart so that schemas are kept when the check fails too.
    - id: restore
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/pdscheck-cache
        key: pdscheck-${{ github.run_id }}-${{ github.run_attempt }}
        restore-keys: pdscheck-
    - name: Check
      shell: bash
      env:
        PDSCHECK_CACHE: ${{ runner.temp }}/pdscheck-cache
        TARGETS: ${{ inputs.targets }}
        ARGS: ${{ inputs.args }}
      run: |
        words=()
        while IFS= read -r word; do
          if [ -n "$word" ]; then words+=("$word"); fi
        done <<< "$ARGS"$'\n--\n'"$TARGETS"
        mkdir -p "$PDSCHECK_CACHE"
        "$RUNNER_TEMP/pdscheck/bin/pdscheck" check --format github "${words[@]}"
    - if: ${{ !cancelled() }}
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/pdscheck-cache
        key: ${{ steps.restore.outputs.cache-primary-key }}
