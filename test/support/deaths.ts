// Makes workers die as they are given work.

/** Each call that is sent while `isDeadly` says so kills its worker. Gives the function that puts an end to that. */
export function killWorkers(isDeadly: () => boolean): () => void {
  const { postMessage } = Worker.prototype;
  /** One that dies before it is ready means that workers cannot start at all, which is another matter. */
  const starting = new WeakMap<Worker, Promise<unknown>>();
  const doomed = new WeakSet<Worker>();
  Worker.prototype.postMessage = function (this: Worker, message: Set<object>, moved: Transferable[]): void {
    const [content] = message;
    if ("prepare" in content) starting.set(this, new Promise((ready) => this.addEventListener("message", ready)));
    if (doomed.has(this)) return;
    if (!("task" in content && isDeadly())) return postMessage.call(this, message, moved);
    doomed.add(this);
    // A worker throws at a message that is none, which Deno also prints.
    Promise.resolve(starting.get(this)).then(() => setTimeout(() => postMessage.call(this, null)));
  } as Worker["postMessage"];
  return () => Worker.prototype.postMessage = postMessage;
}
