# The systems that .ci/run cannot have. Warnings are no errors here: the compilers keep changing.
name: Systems

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ubuntu:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-26.04]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
      - run: make deps run
      - run: sh .ci/first-steps.sh
      - run: make deps test

  ubuntu-arm64:
    runs-on: ubuntu-24.04-arm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - run: make deps run
      - run: sh .ci/first-steps.sh compile gdb textbook lab

  macos:
    strategy:
      fail-fast: false
      matrix:
        compiler: [i686-elf-gcc, lld]
    runs-on: macos-latest
    timeout-minutes: 30
    env:
      PYTHON: /usr/bin/python3 # Apple's own, which students have; the runner's is far newer
    steps:
      - uses: actions/checkout@v7
      - run: brew install qemu ${{ matrix.compiler }}
      - run: make run
      - run: sh .ci/first-steps.sh textbook compare quiz lab class
