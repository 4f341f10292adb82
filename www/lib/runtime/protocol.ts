// What passes between a caller and an engine, whether or not a worker stands between them.

/** An engine's requests, each as a method from what it carries to what it answers. */
export type Operations<Self> = {
  [Name in keyof Self]: (input: never, onProgress: never) => unknown;
};

export type Input<Ops extends Operations<Ops>, Name extends keyof Ops> = Parameters<Ops[Name]>[0];
export type Output<Ops extends Operations<Ops>, Name extends keyof Ops> = Awaited<
  ReturnType<Ops[Name]>
>;
export type OnProgress<Ops extends Operations<Ops>, Name extends keyof Ops> = Parameters<
  Ops[Name]
>[1];

export interface Engine<Ops> {
  readonly operations: Ops;
  /** Frees what it holds. Only an engine that runs in place is asked; a worker is simply ended. */
  close?(): void;
}

export interface Request {
  id: number;
  name: PropertyKey;
  input: unknown;
}

export type Reply =
  | { id: number; output: unknown }
  | { id: number; progress: unknown }
  | { id: number; error: { kind: string; message: string; japanese: string | undefined } };

export type ProgressListener = (progress: unknown) => void;

/** A way to reach an engine. Every call settles, and calls are answered in order. */
export interface Channel<Ops extends Operations<Ops>> {
  readonly closed: boolean;
  call<Name extends keyof Ops>(
    name: Name,
    input: Input<Ops, Name>,
    onProgress?: OnProgress<Ops, Name>,
  ): Promise<Output<Ops, Name>>;
  /** Ends the engine, and fails what its worker had not answered. */
  close(): void;
}

/** Runs one request. Its types were checked where the channel was called. */
export async function perform(
  { operations }: Engine<object>,
  { name, input }: Omit<Request, "id">,
  onProgress: ProgressListener,
): Promise<unknown> {
  const operation = Reflect.get(operations, name) as (...request: unknown[]) => unknown;
  return await operation(input, onProgress);
}
