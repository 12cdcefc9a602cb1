import type { VNode } from "preact";
import { useErrorBoundary, useLayoutEffect, useRef } from "preact/hooks";
import { FleetPage } from "../fleets/FleetPage";
import { FleetsPage } from "../fleets/FleetsPage";
import { PlanPage } from "../plans/PlanPage";
import { RequestPage } from "../request/RequestPage";
import { RunPage } from "../runs/RunPage";
import { RunsPage } from "../runs/RunsPage";
import { apiKey, keyIsWanted, ServiceError } from "../service/client";
import { useStore } from "../store";
import { KeyForm } from "./KeyForm";
import { Heading, Loading } from "./parts";
import { href, route, type Route } from "./route";
import { ThemePicker } from "./ThemePicker";

export function App(): VNode {
  const [here, key, isKeyWanted] = [useStore(route), useStore(apiKey), useStore(keyIsWanted)];
  const main = useRef<HTMLElement>(null);
  const view = href(here.section, here.id);

  // As on a page that has just loaded, the keyboard goes on from the top of the new view.
  const shown = useRef(view);
  useLayoutEffect(() => {
    if (shown.current !== view) {
      shown.current = view;
      main.current?.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
  }, [view]);

  const link = (section: string, name: string): VNode => (
    <a href={href(section)} aria-current={section === (here.section === "plans" ? "" : here.section) ? "page" : undefined}>
      {name}
    </a>
  );
  return (
    <>
      <header class="bar">
        <button class="skip" onClick={() => main.current?.focus()}>
          Skip to the content
        </button>
        <a class="brand" href={href("")}>
          <img src="console/icon.svg" alt="" width={24} height={24} />
          OrbitalGrains
        </a>
        <nav aria-label="Sections">
          {link("", "Plan")}
          {link("runs", "Runs")}
          {link("fleets", "Fleets")}
        </nav>
        <nav aria-label="Service" class="aside">
          <a href="reference/">API</a>
          {link("key", "Key")}
          <ThemePicker />
        </nav>
      </header>
      <main ref={main} tabIndex={-1}>
        {isKeyWanted ? <KeyForm /> : <View key={`${here.id === undefined ? view : here.visit} ${key ?? ""}`} {...here} />}
      </main>
    </>
  );
}

/** A view that fails takes no other with it. */
function View(here: Route): VNode {
  const [failure] = useErrorBoundary() as [unknown, () => void];
  return failure === undefined ? viewOf(here) : <Loading title="This view has failed" error={ServiceError.from(failure)} />;
}

function viewOf({ section, id }: Route): VNode {
  switch (section) {
    case "":
      return <RequestPage />;
    case "plans":
      return id === undefined ? <RequestPage /> : <PlanPage id={id} />;
    case "runs":
      return id === undefined ? <RunsPage /> : <RunPage id={id} />;
    case "fleets":
      return id === undefined ? <FleetsPage /> : <FleetPage id={id} />;
    case "key":
      return <KeyForm />;
    default:
      return <Heading title="There is no such view" detail={<a href={href("")}>Plan a job</a>} />;
  }
}
