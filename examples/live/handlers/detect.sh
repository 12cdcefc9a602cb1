#!/bin/sh
# Lists the hot pixels of each frame, and saves a checkpoint after each. A frame counts as 5 s of the step's work.
set -eu

found=$ORBITAL_OUTPUT_DIR/hot-pixels.csv
if [ -f "$ORBITAL_RESUME_DIR/hot-pixels.csv" ]; then
  cp "$ORBITAL_RESUME_DIR/hot-pixels.csv" "$found"
else
  echo frame,x,y,value >"$found"
fi

done_s=0
for frame in "$ORBITAL_INPUT_DIR"/capture/*.pgm; do
  done_s=$((done_s + 5))
  [ "$done_s" -gt "$ORBITAL_RESUME_FROM_S" ] || continue

  name=$(basename "$frame" .pgm)
  awk -v name="$name" -v OFS=, 'NR > 1 { for (x = 1; x <= NF; x++) if ($x >= 254) print name, x - 1, NR - 2, $x }' <"$frame" >>"$found"
  echo "Searched $name on $ORBITAL_SATELLITE_ID."

  # A real detector takes longer, and the demo needs a step that lasts.
  sleep 0.5

  # The rename is what saves the checkpoint, so the agent never sees half of one.
  mkdir "$ORBITAL_CHECKPOINT_DIR/next"
  cp "$found" "$ORBITAL_CHECKPOINT_DIR/next/"
  mv "$ORBITAL_CHECKPOINT_DIR/next" "$ORBITAL_CHECKPOINT_DIR/$done_s"
  echo "$done_s" >"$ORBITAL_PROGRESS_FILE"
done
