import { clock, number, reasonText, words } from "../format";
import type { Names } from "../service/chart";
import type { LogEvent } from "../service/types";
import type { Tone } from "../shell/parts";

export interface Sentence {
  text: string;
  tone: Tone;
}

/** An event in words; undefined for one that only adds detail. */
export function tell(event: LogEvent, names: Names): Sentence | undefined {
  const text = (field: string): string | undefined => (typeof event.payload[field] === "string" ? event.payload[field] : undefined);
  const figure = (field: string): number => (typeof event.payload[field] === "number" ? event.payload[field] : 0);
  const [step, satellite, reason] = [names.step(event.step_id ?? ""), names.place(event.satellite_id), text("reason")];
  const because = reason === undefined ? "" : `: ${reasonText(reason)}`;
  const cargo = names.cargo({ from_step: event.step_id ?? "", checkpoint: event.payload.checkpoint === true });
  const as = (tone: Tone, sentence: string): Sentence => ({ text: sentence, tone });

  switch (event.type) {
    case "job.accepted":
      return as("plain", "The run is accepted");
    case "plan.revised":
      return as("notable", `The plan is revised, and now ends at ${clock(figure("total_duration_s"))}`);
    case "job.degraded":
    case "fleet.degraded":
      return as("notable", `Degraded by ${satellite}${because}`);
    case "job.interrupted":
      return as("bad", `The run is interrupted${because}`);
    case "job.resumed":
      return as("good", "The run resumes");
    case "job.completed":
      return as("good", "The run is complete");
    case "job.failed":
      return as("bad", `The run ends as ${text("status") ?? "failed"}${because}`);
    case "job.cancelled":
      return as("bad", "The run is cancelled");
    case "fault.injected": {
      const unit = { battery: "%", temperature: " °C" }[text("type") ?? ""];
      return as("bad", `Fault on ${satellite}: ${words(text("type") ?? "")}${unit ? ` at ${number(figure("value"))}${unit}` : ""}`);
    }

    case "step.started":
      return figure("resumed_from_s") > 0
        ? as("good", `${step} goes on from its checkpoint at ${number(figure("resumed_from_s"))} s, on ${satellite}`)
        : as("plain", `${step} starts on ${satellite}`);
    case "step.completed":
      return as("good", `${step} completes`);
    case "step.waiting":
      return as(
        "notable",
        `${step} waits${Array.isArray(event.payload.waits_for) ? ` for ${event.payload.waits_for.join(", ")}` : because}`,
      );
    case "step.deferred":
    case "eclipse_step.deferred":
    case "window_step.deferred":
      return as("plain", `${step} is deferred${because}`);
    case "window_step.tier_selected":
      return as("plain", `${step} takes the ${text("tier") ?? ""} tier`);
    case "step.interrupted":
      return as("notable", `${step} is stopped${because}`);
    case "step.output_lost":
      return as("notable", `The output of ${step} is lost, and must be computed again`);
    case "step.failed":
      return as("bad", `${step} fails${because}`);
    case "step.skipped":
      return as("bad", `${step} is skipped${because}`);
    case "constellation.failover":
      return as("notable", `${step} fails over from ${satellite}${because}`);
    case "constellation.failover_acknowledged":
      return as("notable", `${step} moves to ${satellite}`);
    case "transfer.completed":
      return as("plain", `${cargo} reaches ${names.place(text("to"))}`);
    case "transfer.aborted":
      return as("notable", `Sending ${cargo} is given up${because}`);

    case "satellite.state_changed":
      // A run takes each member through every state as it starts, which would drown the rest.
      return text("to") === "SAFE" || text("to") === "ERROR" ? as("bad", `${satellite} is in ${text("to") ?? ""}${because}`) : undefined;
    case "satellite.warning":
      return as("notable", `${satellite} warns${because}`);
    case "satellite.lost":
      return as("bad", `${satellite} is lost${because}`);
    case "satellite.departed":
      return as("notable", `${satellite} departs`);
    case "satellite.registered":
      return as("good", `${satellite} registers`);
    case "satellite.returned":
      return as("good", `${satellite} is back`);
    case "satellite.recovered":
      return as("good", `${satellite} is healthy again`);
    case "fleet.defined":
      return as("plain", "The fleet is defined");
    case "fleet.commanded":
      return as("plain", `Command: ${text("command") ?? ""}`);
    case "fleet.restored":
      return as("good", "The fleet is whole again");
    default:
      return undefined;
  }
}
