// The parts of the service's answers that the console reads.

export interface Warning {
  code: string;
  message: string;
}

export interface FieldFault {
  field: string;
  message: string;
}

export interface Example {
  name: string;
  description: string;
  json: string;
}

export interface Preset {
  id: string;
  name: string;
  description: string;
  job: unknown;
}

export interface CatalogImport {
  imported: number;
  unchanged: number;
  skipped: { line: number; reason: string }[];
  warnings: Warning[];
  satellite_ids: number[];
}

export interface Plan {
  id: string;
  warnings: Warning[];
  plan: { total_duration_s: number; lower_bound_s: number; policy: { objective: string } };
  transfer_schedule: { total_downlink_mb: number };
  error_budget: { delivery_confidence: number };
  critical_path: { explanation: string };
}

export interface LogEvent {
  seq: number;
  type: string;
  timestamp: string;
  timestamp_s: number;
  step_id?: string;
  satellite_id?: string;
  payload: Record<string, unknown>;
}

export type RunStatus = "pending" | "running" | "interrupted" | "completed" | "partial" | "failed" | "cancelled";

export interface Run {
  id: string;
  plan_id: string;
  name?: string;
  mode: "simulated" | "live";
  status: RunStatus;
  degraded: boolean;
  elapsed_s: number;
  planned_end_s: number;
  speed_multiplier: number;
  created_at: string;
  event_count: number;
  satellites?: Member[];
}

/** A satellite of a run or of a live fleet. */
export interface Member {
  id: string;
  name: string;
  state: string;
  role: string;
  present: boolean;
  battery_percent: number | null;
  temperature_c: number | null;
  presence: string;
  ailment: string | null;
  last_heard?: string | null;
}

export interface Fleet {
  id: string;
  degraded: boolean;
  heartbeat_interval_ms: number;
  satellite_count: number;
  present_count: number;
  event_count: number;
  satellites?: Member[];
}

export interface CommandResult {
  satellites: { name: string; accepted: boolean; error: string | null }[];
}

export interface Bundle {
  step_id: string;
  attempt: number;
  files: { path: string; bytes: number; sha256: string }[];
}
