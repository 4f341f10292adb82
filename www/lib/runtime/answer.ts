import { asKaruteInkError } from "../error.js";
import { type Engine, perform, type Reply, type Request } from "./protocol.js";

/** A worker's side of the channel. */
export function answerRequests(engine: Engine<object>): void {
  const send = (reply: Reply): void => postMessage(reply);

  async function answer(request: Request): Promise<void> {
    const { id } = request;
    try {
      send({ id, output: await perform(engine, request, (progress) => send({ id, progress })) });
    } catch (thrown) {
      const { kind, message, japanese } = asKaruteInkError(thrown);
      send({ id, error: { kind, message, japanese } });
    }
  }

  addEventListener("message", (event: MessageEvent<Request>) => void answer(event.data));
}
