"""Times Skyfield's find_events. Reads its work from stdin and writes its answer to stdout, as JSON."""
import json
import sys
import time
from datetime import datetime, timedelta

import skyfield
from sgp4 import omm
from sgp4.api import Satrec, accelerated
from skyfield.api import EarthSatellite, load, wgs84

RISE, PEAK, SET = range(3)

work = json.load(sys.stdin)
timescale = load.timescale(builtin=True)  # The built-in tables need no download.
start = datetime.fromisoformat(work["start"])
places = [(wgs84.latlon(site["latDeg"], site["lonDeg"], site["altitudeM"]), site["minElevationDeg"]) for site in work["sites"]]


def at(offset_s):
    return timescale.from_datetime(start + timedelta(seconds=offset_s))


def moments_in_view(times, kinds):
    """One for each pass: its peak, or the end of the window that cuts its peak off."""
    before = [0] if len(kinds) and kinds[0] == SET else []
    after = [work["durationS"]] if len(kinds) and kinds[-1] == RISE else []
    return before + [(moment - first) * 86400 for moment, kind in zip(times, kinds) if kind == PEAK] + after


first, last = at(0), at(work["durationS"])
best_s = float("inf")
for _ in range(work["rounds"]):
    began = time.process_time()
    model = Satrec()
    omm.initialize(model, {**work["elements"], "OBJECT_ID": ""})
    satellite = EarthSatellite.from_satrec(model, timescale)
    found = [satellite.find_events(place, first, last, mask) for place, mask in places]
    best_s = min(best_s, time.process_time() - began)

# find_events refines only its first edge to half a second, so our edges are held against its elevations and not against its edges.
edge_misses = [
    abs((satellite - place).at(at(edge)).altaz()[0].degrees - mask)
    for (place, mask), edges in zip(places, work["edgesS"])
    for edge in edges
]
answer = {
    "bestS": best_s,
    "inViewS": [moments_in_view(*events) for events in found],
    "edgeMissDeg": max(edge_misses, default=0),
    "version": skyfield.__version__,
    "isCompiled": accelerated,
}
json.dump(answer, sys.stdout)
