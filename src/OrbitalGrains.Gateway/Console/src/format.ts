/** Mission time as h:mm:ss. */
export function clock(seconds: number, decimals = 0): string {
  const scale = 10 ** decimals;
  const rounded = Math.round(Math.max(0, seconds) * scale) / scale;
  const minutes = String(Math.floor(rounded / 60) % 60).padStart(2, "0");
  return `${Math.floor(rounded / 3600)}:${minutes}:${(rounded % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, "0")}`;
}

export function span(startS: number, endS: number): string {
  return `${clock(startS)}–${clock(endS)}`;
}

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 120) {
    return `${number(seconds)} s`;
  }

  const [large, small, units] = whole < 3600 ? [whole / 60, whole % 60, ["min", "s"]] : [whole / 3600, (whole / 60) % 60, ["h", "min"]];
  return `${Math.floor(large)} ${units[0]}${small >= 1 ? ` ${Math.floor(small)} ${units[1]}` : ""}`;
}

export function number(value: number, decimals = 1): string {
  return value.toLocaleString("en-US", { maximumFractionDigits: decimals });
}

export function count(amount: number, noun: string): string {
  return `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

export function megabytes(sizeMb: number): string {
  return `${number(sizeMb, sizeMb < 1 ? 3 : 1)} MB`;
}

export function utc(time: string, offsetS = 0): string {
  return `${new Date(Date.parse(time) + Math.round(offsetS) * 1000).toISOString().slice(0, -5).replace("T", " ")} UTC`;
}

/** A word of the API, such as failed_over, as it is read. */
export function words(word: string): string {
  return word.replaceAll("_", " ");
}

/** Ids begin with their time of creation, so it is their end that tells them apart. */
export function shortId(id: string): string {
  return id.slice(-8);
}

/** A reason, which is a word of the API or else text of its own. */
export function reasonText(reason: string): string {
  return /^[a-z_]+$/.test(reason) ? words(reason) : reason;
}
