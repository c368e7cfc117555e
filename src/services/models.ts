/** The user's language models, as features other than the agent may use them. */
export interface Models {
  /** Undefined while no model is set up. */
  text(): { complete(prompt: string, signal: AbortSignal): Promise<string> } | undefined;
  /** Undefined while no embedding model is set. `id` changes whenever its vectors would. */
  embedding(): { id: string; embed(texts: string[], signal: AbortSignal): Promise<number[][]> } | undefined;
}
