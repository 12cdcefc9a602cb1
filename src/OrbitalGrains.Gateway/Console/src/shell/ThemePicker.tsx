import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { browserMemory } from "../memory";

export function ThemePicker(): VNode {
  const [theme, setTheme] = useState(browserMemory.get("theme") ?? "system");
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
    browserMemory.set("theme", theme);
  }, [theme]);
  return (
    <select aria-label="Theme" value={theme} onChange={(e) => setTheme(e.currentTarget.value)}>
      <option value="system">System theme</option>
      <option value="light">Light</option>
      <option value="dark">Dark</option>
    </select>
  );
}
