#!/bin/sh
# ngspice signs off after its results, so this repeats the gain as the last line.
set -e
ngspice -b "$1" >ngspice.log
sed -n 's/^gain = //p' ngspice.log
