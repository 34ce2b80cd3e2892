name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    container:
      # The names in interop/packages.txt are those of Debian 12.
      image: node:20-bookworm
      # interop/ builds an image with buildah, and stops threads with ptrace.
      options: --privileged --init
    steps:
      - uses: actions/checkout@v4
      - name: Install the JDK and Maven
        run: |
          apt-get update -qq
          apt-get install -y -qq openjdk-17-jdk-headless maven
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/cache@v4
        with:
          path: /root/.m2/repository
          key: maven-${{ hashFiles('**/pom.xml') }}
          restore-keys: maven-
      - run: .ci/run
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: test-reports
          path: "**/target/surefire-reports/"
