#!/bin/sh
# Drive a study from a shell loop: sh ask_tell.sh STUDY, with dgsmal on the PATH.
set -eu
study=$1
inputs=$(dirname "$0")/pendulum.txt

for _ in 1 2 3 4; do
  batch=$(dgsmal ask --study "$study" --inputs "$inputs" -n 4)
  echo "$batch" | tail -n +2 | while IFS=, read -r id length gravity _; do
    # The experiment: a pendulum's period, which ignores its mass.
    period=$(LC_ALL=C awk "BEGIN { printf \"%.12g\", 6.28318530718 * sqrt($length / $gravity) }")
    printf 'id,period\n%s,%s\n' "$id" "$period" | dgsmal tell --study "$study" -
  done
done
dgsmal report --study "$study"
