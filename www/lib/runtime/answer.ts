import { asKaruteInkError } from "../error.js";

type Perform = (
  name: never,
  input: never,
  onProgress: (progress: unknown) => void,
) => Promise<unknown>;

/** A worker's side of the channel. */
export function answerRequests(perform: Perform): void {
  async function answer({
    id,
    name,
    input,
  }: {
    id: number;
    name: never;
    input: never;
  }): Promise<void> {
    try {
      postMessage({
        id,
        output: await perform(name, input, (progress) => postMessage({ id, progress })),
      });
    } catch (thrown) {
      const { kind, message } = asKaruteInkError(thrown);
      postMessage({ id, error: { kind, message } });
    }
  }

  addEventListener(
    "message",
    (event: MessageEvent<Parameters<typeof answer>[0]>) => void answer(event.data),
  );
}
