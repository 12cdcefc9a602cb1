// The peer: the same timeline in the usual d3 way, with an element for each shape, all moved on each zoom.
import { scaleLinear } from "d3-scale";
import { select } from "d3-selection";
import { zoom } from "d3-zoom";

const [WIDTH_PX, HEIGHT_PX, LANE_PX] = [760, 550, 36];

globalThis.drawPeer = (chart) => {
  const laneById = new Map(chart.satellites.map((satellite, lane) => [satellite.id, lane]));
  const yOf = (id) => LANE_PX * (laneById.get(id) ?? laneById.size);
  const boxes = [
    ...chart.satellites.flatMap(({ id, eclipses }) => eclipses.map((time) => ({ ...time, y: yOf(id), height: LANE_PX, fill: "#eee" }))),
    ...chart.satellites.flatMap(({ id, passes }) => passes.map((time) => ({ ...time, y: yOf(id) + 31, height: 4, fill: "green" }))),
    ...chart.steps.flatMap(({ attempts: [{ satellite_id, segments }] }) =>
      segments.map((time) => ({ ...time, y: yOf(satellite_id) + 6, height: 18, fill: "lightblue" })),
    ),
  ];
  const svg = select("body").append("svg").attr("class", "plot").attr("width", WIDTH_PX).attr("height", HEIGHT_PX);
  const rects = svg.selectAll("rect").data(boxes).join("rect");
  const lines = svg
    .selectAll("line")
    .data(chart.transfers.flatMap((transfer) => transfer.hops))
    .join("line")
    .attr("stroke", "grey");
  ["y", "height", "fill"].forEach((name) => rects.attr(name, (box) => box[name]));
  lines.attr("y1", (hop) => yOf(hop.from) + 15).attr("y2", (hop) => yOf(hop.to) + 15);

  function place(x) {
    rects.attr("x", (box) => x(box.start_s)).attr("width", (box) => x(box.end_s) - x(box.start_s));
    lines.attr("x1", (hop) => x(hop.start_s)).attr("x2", (hop) => x(hop.end_s));
  }

  const whole = scaleLinear([0, chart.span_s], [0, WIDTH_PX]);
  place(whole);
  svg.call(zoom().on("zoom", ({ transform }) => place(transform.rescaleX(whole))));
};
