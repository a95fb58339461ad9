// Requests to ledd-web.

/**
 * Throws an Error in the server's words.
 * @param {string} method
 * @param {string} path
 * @param {object} [body] A file, or what is sent as JSON.
 */
export async function request(method, path, body) {
  const isFile = body instanceof Blob;
  const response = await fetch(`api/${path}`, {
    method,
    headers: {
      "X-Requested-With": "ledd",
      "Content-Type": isFile ? "application/octet-stream" : "application/json",
    },
    body: isFile ? body : JSON.stringify(body),
  }).catch(() => {
    throw new Error("The board does not answer.");
  });
  const answer = await response.json().catch(() => ({}));
  if (!response.ok) throw new Error(answer.error ?? `The server answered ${response.status}.`);
  return answer;
}

/**
 * Gives what went wrong, or "".
 * @param {Promise<unknown>} work
 */
export function outcome(work) {
  return work.then(
    () => "",
    (error) => String(error.message),
  );
}

/**
 * A function that sends a light's changes, one request at a time. What comes meanwhile is merged,
 * so a dragged slider builds no queue, and its last position always arrives.
 * @param {string} name
 * @param {(problem: string) => void} report
 */
export function changeSender(name, report) {
  /** @type {Changes | null} */
  let waiting = null;
  let busy = false;
  return async (/** @type {Changes} */ changes) => {
    waiting = merged(waiting ?? {}, changes);
    if (busy) return;
    busy = true;
    while (waiting) {
      const sent = waiting;
      waiting = null;
      report(await outcome(request("POST", `chains/${name}`, sent)));
    }
    busy = false;
  };
}

/**
 * @param {Changes} earlier
 * @param {Changes} later
 * @returns {Changes}
 */
function merged(earlier, later) {
  if (later.color !== undefined || later.effect !== undefined) {
    return { on: earlier.on, brightness: earlier.brightness, ...later };
  }
  const parameters = later.parameters && { ...earlier.parameters, ...later.parameters };
  return { ...earlier, ...later, parameters: parameters ?? earlier.parameters };
}
