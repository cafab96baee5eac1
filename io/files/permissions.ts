/** Gives a new file the mode and, where the system allows, the owner of the one that it will replace. */
export function copyPermissions({ mode, uid, gid }: Deno.FileInfo, path: string): void {
  if (Deno.build.os === "windows" || mode === null) return;
  const steps = [
    () => Deno.chownSync(path, null, gid),
    () => Deno.chownSync(path, uid, null),
    // The mode that a file is created with passes through the umask.
    () => Deno.chmodSync(path, mode & 0o777),
  ];
  for (const step of steps) {
    try {
      step();
    } catch {
      // Only root may give a file away, and a FAT disk has neither owners nor modes.
    }
  }
}
