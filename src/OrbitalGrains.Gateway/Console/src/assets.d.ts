declare module "*.css";

declare module "world-atlas/land-110m.json" {
  import type { GeometryCollection, Topology } from "topojson-specification";

  const world: Topology<{ land: GeometryCollection }>;
  export default world;
}
