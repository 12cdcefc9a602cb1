/** Texts that the browser keeps. Where it will not, as for a very large request, they last until the page is left. */
class Memory {
  readonly #held = new Map<string, string | null>();

  constructor(private readonly storage: () => Storage) {}

  get(name: string): string | null {
    try {
      return this.#held.has(name) ? (this.#held.get(name) ?? null) : this.storage().getItem(`orbital.${name}`);
    } catch {
      return null;
    }
  }

  set(name: string, text: string | null): void {
    this.#held.set(name, text);
    try {
      this.storage().removeItem(`orbital.${name}`);
      if (text !== null) {
        this.storage().setItem(`orbital.${name}`, text);
      }
    } catch {
      // It is held above.
    }
  }
}

export const tabMemory = new Memory(() => sessionStorage);
export const browserMemory = new Memory(() => localStorage);
