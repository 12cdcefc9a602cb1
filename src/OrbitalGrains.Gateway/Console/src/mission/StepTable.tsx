import type { VNode } from "preact";
import { span, words } from "../format";
import { extentOf, lastAttempt, type Step } from "../service/chart";
import { Badge, Card, Table, useFilter, useShowMore } from "../shell/parts";
import type { Mission } from "./mission";

/** The timeline as text. */
export function StepTable({ mission, onChoose }: { mission: Mission; onChoose: (step: Step) => void }): VNode {
  const isRun = mission.chart.now_s !== null;
  const [found, filter] = useFilter("Find a step", mission.steps, (step) => {
    const attempts = step.attempts.map(({ satellite_id, state }) => `${mission.names.place(satellite_id)} ${words(state)}`);
    return [step.id, step.name, step.type, step.critical ? "critical path" : "", ...attempts].join(" ");
  });
  const [shown, more] = useShowMore(found);
  return (
    <Card title="Steps" tools={filter}>
      <div class="scroller">
        <Table label="Steps" columns={["Step", "Where", "When", isRun ? "State" : "Type"]}>
          {shown.map((step) => {
            const attempt = lastAttempt(step);
            const time = extentOf(attempt);
            return (
              <tr key={step.id} aria-current={step === mission.step}>
                <td>
                  <button class="link" onClick={() => onChoose(step)}>
                    {step.name}
                  </button>
                </td>
                <td>{time || attempt.satellite_id !== null ? mission.names.place(attempt.satellite_id) : "–"}</td>
                <td class="tight">{time ? span(time.start_s, time.end_s) : "–"}</td>
                <td>
                  {isRun ? <Badge word={attempt.state} /> : step.type}{" "}
                  {attempt.attempt > 1 && <Badge word={`attempt ${attempt.attempt}`} />} {step.critical && <Badge word="critical_path" />}
                </td>
              </tr>
            );
          })}
        </Table>
        {more}
      </div>
    </Card>
  );
}
