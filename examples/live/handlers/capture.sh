#!/bin/sh
# Stands in for a camera: twelve grey images of 128 by 128 pixels, the same ones on every run.
set -eu

for frame in 01 02 03 04 05 06 07 08 09 10 11 12; do
  awk -v seed="1$frame" 'BEGIN {
    print "P2 128 128 255"
    for (y = 0; y < 128; y++)
      for (x = 0; x < 128; x++) {
        seed = (seed * 16807) % 2147483647
        printf "%d%s", seed % 256, (x < 127 ? " " : "\n")
      }
  }' >"$ORBITAL_OUTPUT_DIR/frame-$frame.pgm"
done
echo "Captured 12 frames on $ORBITAL_SATELLITE_ID."
