/** Keeps `timer` from holding the process open. A browser's timers have no `unref`. */
export function letProcessExit(timer: ReturnType<typeof setTimeout>): void {
  (timer as { unref?(): void }).unref?.();
}
