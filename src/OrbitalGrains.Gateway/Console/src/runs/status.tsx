import type { VNode } from "preact";
import type { Run } from "../service/types";
import { Badge } from "../shell/parts";

export function hasEnded({ status }: Run): boolean {
  return status !== "pending" && status !== "running" && status !== "interrupted";
}

export function Status({ run }: { run: Run }): VNode {
  return (
    <>
      <Badge word={run.status} /> {run.degraded && <Badge word="degraded" />}
    </>
  );
}
