import type { Run } from "../service/types";

export function hasEnded({ status }: Run): boolean {
  return status !== "pending" && status !== "running" && status !== "interrupted";
}
