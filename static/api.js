export class ApiError extends Error {
  /** `status` is 0 if the server could not be reached. */
  constructor(status, body) {
    super(explain(status, body));
    this.status = status;
    this.body = body;
  }
}

function explain(status, body) {
  if (!status) return gettext("The server cannot be reached.");
  if (status === 401) return gettext("You are logged out. Log in again in another tab.");
  const texts = (value) => (typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(texts));
  return texts(body?.detail ?? body).join(" ") || gettext("The server could not do this. Try again in a moment.");
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** `data` is sent as JSON, or as it is if it is FormData. `onProgress` gets the share that was sent. */
export function request(method, url, data, onProgress) {
  return new Promise((resolve, reject) => {
    const call = new XMLHttpRequest();
    call.open(method, url);
    call.responseType = "json";
    call.timeout = data instanceof FormData ? 0 : 120_000;
    call.setRequestHeader("X-CSRFToken", document.cookie.match(/(?:^|; )bilex_csrf=([^;]*)/)?.[1] ?? "");
    if (onProgress) call.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    call.onload = () => (call.status < 300 ? resolve(call.response) : reject(new ApiError(call.status, call.response)));
    call.onerror = call.ontimeout = () => reject(new ApiError(0));
    const isJson = data !== undefined && !(data instanceof FormData);
    if (isJson) call.setRequestHeader("Content-Type", "application/json");
    call.send(isJson ? JSON.stringify(data) : data);
  });
}

export const get = (url, query) => request("GET", query ? `${url}?${new URLSearchParams(query)}` : url);

/** If the answer is a job that a worker has not finished, waits for it. */
export async function settled(answer) {
  while (answer?.status === "pending") {
    await pause(700);
    answer = await get(`/api/v1/jobs/${answer.id}/`).catch((error) => {
      if (error.status && error.status < 500) throw error;
      return answer;
    });
  }
  if (answer?.status === "failed" && "problems" in answer) throw new ApiError(400, answer);
  return answer;
}
