import { render } from "preact";
import { App } from "./shell/App";
import "./styles/theme.css";
import "./styles/page.css";
import "./styles/controls.css";
import "./styles/mission.css";

// Labels are measured to be placed, so the font comes first. Without it the system's will do.
await document.fonts.load("1em Inter").catch(() => []);
render(<App />, document.body);
