import type { ComponentChildren, VNode } from "preact";
import { count, duration, megabytes, reasonText, span, words } from "../format";
import { extentOf, type Attempt, type Step, type Transfer } from "../service/chart";
import { Badge, useShowMore } from "../shell/parts";
import type { Mission } from "./mission";

/** Why a step is where it is, and what it waited for. */
export function StepDetail({ mission, step }: { mission: Mission; step: Step }): VNode {
  const { chart, names } = mission;
  const [inputs, moreInputs] = useShowMore(step.depends_on);
  const [sent, moreSent] = useShowMore(chart.transfers.filter((transfer) => transfer.from_step === step.id));
  const planned = step.planned && extentOf(step.planned);
  return (
    <>
      <h3>
        <bdi>{step.name}</bdi> {step.name !== step.id && <code>{step.id}</code>}{" "}
        {step.type !== "standard" && <Badge word={`${step.type} step`} />} {step.critical && <Badge word="critical_path" />}
      </h3>
      {step.attempts.map((attempt) => (
        <AttemptDetail key={attempt.attempt} mission={mission} attempt={attempt} />
      ))}
      <dl>
        {planned && <Fact name="Planned">{`${span(planned.start_s, planned.end_s)} on ${names.place(step.planned?.satellite_id)}`}</Fact>}
        {inputs.length > 0 && (
          <Fact name="Needs">
            {inputs.map((id) => (
              <StepLink key={id} mission={mission} id={id} />
            ))}
            {moreInputs}
          </Fact>
        )}
        {sent.length > 0 && (
          <Fact name="Sends">
            {sent.map((transfer) => (
              <p key={transfer.id}>{wayOf(transfer, mission)}</p>
            ))}
            {moreSent}
          </Fact>
        )}
      </dl>
    </>
  );
}

function AttemptDetail({ mission, attempt }: { mission: Mission; attempt: Attempt }): VNode {
  const time = extentOf(attempt);
  const waitS = time && attempt.ready_s !== null ? time.start_s - attempt.ready_s : 0;
  const workS = attempt.segments.reduce((sumS, segment) => sumS + segment.end_s - segment.start_s, 0);
  const pieces = attempt.segments.length > 1 ? ` in ${count(attempt.segments.length, "segment")}` : "";
  return (
    <div class="attempt">
      {mission.chart.now_s !== null && (
        <h4>
          Attempt {attempt.attempt} <Badge word={attempt.state} />{" "}
          {attempt.reason && attempt.reason !== attempt.state && <span class="detail">{reasonText(attempt.reason)}</span>}
        </h4>
      )}
      {attempt.why && <p>{attempt.why}</p>}
      <dl>
        {time && <Fact name="Time">{`${span(time.start_s, time.end_s)}, ${duration(workS)}${pieces}`}</Fact>}
        {attempt.quality_tier && <Fact name="Tier">{words(attempt.quality_tier)}</Fact>}
        {waitS >= 0.05 && <Fact name="Waited">{duration(waitS)}</Fact>}
        {attempt.waited_for !== null && (
          <Fact name="Came after">
            <StepLink mission={mission} id={attempt.waited_for} />
          </Fact>
        )}
      </dl>
    </div>
  );
}

function Fact({ name, children }: { name: string; children: ComponentChildren }): VNode {
  return (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  );
}

function StepLink({ mission, id }: { mission: Mission; id: string }): VNode {
  return (
    <button class="link" onClick={() => mission.choose(mission.steps.find((step) => step.id === id))}>
      {mission.names.step(id)}
    </button>
  );
}

function wayOf(transfer: Transfer, { names }: Mission): string {
  const cargo = `Its ${transfer.checkpoint ? "checkpoint" : "output"}, ${megabytes(transfer.raw_data_mb)}`;
  return `${cargo}, to ${names.place(transfer.to)}${transfer.aborted ? ": given up" : ` in ${count(transfer.hops.length, "hop")}`}`;
}
