import { asKaruteInkError } from "./error.js";
import type { Reply, Request } from "./runtime/channel.js";
import { perform } from "./runtime/engine.js";

function reply(message: Reply): void {
  postMessage(message);
}

async function answer({ id, name, input }: Request): Promise<void> {
  try {
    reply({ id, output: await perform(name, input, (progress) => reply({ id, progress })) });
  } catch (thrown) {
    const { kind, message } = asKaruteInkError(thrown);
    reply({ id, error: { kind, message } });
  }
}

addEventListener("message", (event: MessageEvent<Request>) => void answer(event.data));
