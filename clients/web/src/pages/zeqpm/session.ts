import { messageOf } from "../../ui/messages.ts";
import { onSignOutInAnotherTab } from "../../ui/signed-out.ts";
import { watchIdle } from "./idle.ts";
import { VaultError, VaultReplacedError } from "./model/errors.ts";
import { askToPersist, browserSlot, onChangeInAnotherTab } from "./model/slot.ts";
import type { Vault } from "./model/vault.ts";

type State = "absent" | "locked" | "unlocked";

/** This tab's hold on the vault. Its events: `state`, `change`, and `locking` just before a lock. */
export class Session extends EventTarget {
  state: State = storedState();
  /** Why the vault locked, when the person did not ask for it. */
  lockReason = "";
  /** Reopens the editor that a lock interrupted. */
  resume: (() => void) | undefined;
  /** Whether the browser has agreed not to erase the vault to make room. */
  persistent = false;
  #vault: Vault | undefined;
  #stopWatching = () => {};

  constructor() {
    super();
    onChangeInAnotherTab(() => this.#catchUp());
    onSignOutInAnotherTab(() => this.lock("The vault locked itself because you signed out."));
    // The back button would otherwise bring the page back unlocked.
    addEventListener("pagehide", () => this.lock());
    addEventListener("pageshow", () => this.#catchUp());
  }

  get entries() {
    return this.#vault?.entries ?? [];
  }

  get sinceBackup() {
    return this.#vault?.sinceBackup;
  }

  get lastImport() {
    return this.#vault?.lastImport;
  }

  open(vault: Vault): void {
    // Not awaited: Firefox asks the person, who may never answer.
    askToPersist().then((granted) => {
      this.persistent = granted;
      this.dispatchEvent(new Event("change"));
    });
    this.#stopWatching();
    this.#vault = vault;
    this.#stopWatching = watchIdle(() => this.lock("The vault locked itself because it was left idle."));
    this.lockReason = "";
    this.#enter("unlocked");
    this.resume?.();
    this.resume = undefined;
  }

  lock(reason = ""): void {
    if (!this.#vault) return;
    this.dispatchEvent(new Event("locking"));
    this.#stopWatching();
    this.#vault.lock();
    this.#vault = undefined;
    this.lockReason = reason;
    this.#enter(storedState());
  }

  async use<Result>(action: (vault: Vault) => Promise<Result>): Promise<Result> {
    if (!this.#vault) throw new VaultError("The vault is locked.");
    try {
      return await action(this.#vault);
    } catch (error) {
      if (error instanceof VaultReplacedError) this.lock(error.message);
      throw error;
    } finally {
      this.dispatchEvent(new Event("change"));
    }
  }

  /** Erases the locked vault, if it is still the one that the person saved a copy of. */
  async erase(saved: string | null): Promise<void> {
    await browserSlot.exclusively(async (write) => {
      if (browserSlot.read() !== saved)
        throw new VaultError("The vault has changed. Download it again first.");
      write(null);
    });
    this.#enter("absent");
  }

  #catchUp(): void {
    if (this.#vault) this.use((vault) => vault.refresh()).catch((error) => this.lock(messageOf(error)));
    else this.#enter(storedState());
  }

  #enter(state: State): void {
    // Whoever makes the next vault here must not be handed the last one's unsaved entry.
    if (state === "absent") this.resume = undefined;
    if (state === this.state) return;
    this.state = state;
    this.dispatchEvent(new Event("state"));
  }
}

function storedState(): State {
  return browserSlot.read() === null ? "absent" : "locked";
}
