/** Tabs share one session, so one that signs out tells the others. */

import { forget, remember } from "./storage.ts";

const KEY = "zeq_signed_out";

export function announceSignOut(): void {
  remember(KEY, "1");
  forget(KEY);
}

export function onSignOutInAnotherTab(listener: () => void): void {
  addEventListener("storage", ({ key, newValue }) => key === KEY && newValue && listener());
}

/**
 * Takes the page off the screen, with whatever secret it shows, when another tab signs out, or when Back
 * brings it up after its session may have ended. Call it before anything listens for `beforeunload`.
 */
export function followSignOuts(mustStay = () => false): void {
  let leaving = false;
  const leave = () => {
    leaving = !mustStay();
    if (leaving) location.reload();
  };
  addEventListener("beforeunload", (event) => leaving && event.stopImmediatePropagation());
  addEventListener("pageshow", ({ persisted }) => persisted && leave());
  onSignOutInAnotherTab(leave);
}
