#!/bin/sh
# Counts the hot pixels of each frame, and passes the whole list on beside the counts.
set -eu

cp "$ORBITAL_INPUT_DIR/detect/hot-pixels.csv" "$ORBITAL_OUTPUT_DIR/"
cd "$ORBITAL_OUTPUT_DIR"
tail -n +2 hot-pixels.csv | cut -d, -f1 | uniq -c | awk '{ print $2 ": " $1 " hot pixels" }' >summary.txt
