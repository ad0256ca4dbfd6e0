# Builds the Windows installer, installs it, runs the self-test and uninstalls it.
name: Windows installer
on:
  workflow_dispatch:
  push:
    branches: [main]
permissions:
  contents: read
jobs:
  installer:
    runs-on: windows-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: choco install nsis --yes --no-progress
      - run: python installer/bootstrap.py freeze
      - run: python installer/bootstrap.py freeze setup
      - name: Install, run and uninstall
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\StationLab"
          Start-Process (Get-Item dist\StationLab-*-setup.exe).FullName -ArgumentList /S -Wait
          & "$folder\stationlab-cli.exe" self-test --screenshots screenshots --lang es
          if ($LASTEXITCODE) { throw "The self-test failed" }
          & "$folder\stationlab-cli.exe" report fleet -o "$folder\kept.xlsx"
          if ($LASTEXITCODE) { throw "The report failed" }
          Start-Process "$folder\Uninstall StationLab.exe" -ArgumentList /S -Wait
          if (Test-Path "$folder\StationLab.exe") { throw "The program was not removed" }
          if (-not (Test-Path "$folder\kept.xlsx")) { throw "The user's file was removed" }
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: windows-installer
          path: |
            dist/StationLab-*-setup.exe
            screenshots
