import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { apiKey, keyIsWanted, setKey } from "../service/client";
import { useStore } from "../store";
import { Card, Heading, submitting } from "./parts";

export function KeyForm(): VNode {
  const [key, isWanted] = [useStore(apiKey), useStore(keyIsWanted)];
  const [typed, setTyped] = useState("");
  const [isRemembered, setRemembered] = useState(false);
  const state = key === null ? (isWanted ? "This service needs a key." : "No key is in use.") : isWanted ? undefined : "A key is in use.";

  function take(): void {
    setKey(typed.trim(), isRemembered);
    setTyped("");
  }

  return (
    <>
      <Heading title="API key" detail={state} />
      <Card title="Use a key" class="narrow">
        <form class="stack padded" onSubmit={submitting(take)}>
          {state === undefined && (
            <p class="notice bad" role="alert">
              The service refuses this key. It may be mistyped or revoked.
            </p>
          )}
          <label>
            Key
            <input
              type="password"
              required
              autocomplete="off"
              pattern="\s*[!-~]+\s*"
              title="The key as it was printed, with no spaces or quotes"
              value={typed}
              onInput={(e) => setTyped(e.currentTarget.value)}
            />
          </label>
          <label class="check">
            <input type="checkbox" checked={isRemembered} onChange={(e) => setRemembered(e.currentTarget.checked)} />
            Keep it in this browser after the tab is closed
          </label>
          <div class="row">
            <button class="primary">Use this key</button>
            {key !== null && (
              <button type="button" onClick={() => setKey(null, false)}>
                Forget the key in use
              </button>
            )}
          </div>
          <p class="detail">
            <code>orbital keys create</code> makes one. A read key shows plans, runs and fleets; an operate key also plans and runs.
          </p>
        </form>
      </Card>
    </>
  );
}
