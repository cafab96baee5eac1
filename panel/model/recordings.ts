/** The attributes of a link that downloads a recording. */
export function recordingLink(name: string): { href: string; download: string } {
  return { href: `/api/recordings/${encodeURIComponent(name)}`, download: name };
}
