// A thread of the pool, as a Web Worker. Its first message has what it starts from.
import { type PainterData, type PainterRequest, serve } from "./serve.ts";

const scope = globalThis as unknown as {
  onmessage(event: { data: never }): void;
  postMessage(message: unknown, moved: ArrayBuffer[]): void;
};

scope.onmessage = ({ data: [start] }: { data: Set<PainterData> }) => {
  const hear = serve(scope, start);
  scope.onmessage = ({ data }: { data: PainterRequest }) => hear(data);
};
