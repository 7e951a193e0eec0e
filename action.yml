name: exactbounds
description: Check the numbers in LaTeX manuscripts, and annotate the faults

inputs:
  paths:
    description: Main files, folders or archives, one on each line
    default: .
  scan:
    description: Whether to check the relations that have no mark too
    default: "true"
  strict:
    description: Whether a suspect or a loose bound fails the job
    default: "false"

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: "3.12"
        update-environment: false
    - name: Install exactbounds
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        "$PYTHON" -m venv "$RUNNER_TEMP/exactbounds"
        [ "$RUNNER_OS" = Windows ] && bin=Scripts || bin=bin
        "$RUNNER_TEMP/exactbounds/$bin/python" -m pip install --quiet "$GITHUB_ACTION_PATH"
    - name: Check the manuscripts
      shell: bash
      env:
        PATHS: ${{ inputs.paths }}
        SCAN: ${{ inputs.scan }}
        STRICT: ${{ inputs.strict }}
      run: |
        arguments=(--format github)
        if [ "$SCAN" != false ]; then arguments+=(--scan); fi
        if [ "$STRICT" != false ]; then arguments+=(--strict); fi
        arguments+=(--)
        while read -r path; do
          if [ -n "$path" ]; then arguments+=("$path"); fi
        done <<< "$PATHS"
        [ "$RUNNER_OS" = Windows ] && bin=Scripts || bin=bin
        "$RUNNER_TEMP/exactbounds/$bin/exactbounds" check "${arguments[@]}"
