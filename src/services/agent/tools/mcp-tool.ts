// Turns a tool of an MCP server into one that every provider accepts.
import type { CallToolResult, Tool as McpTool } from '@modelcontextprotocol/sdk/types.js';
import { hash } from 'node:crypto';
import { z } from 'zod';
import { refusal } from '../../../domain/agent/refusal.ts';
import type { Tool } from './tool.ts';

function textOf({ content, structuredContent }: CallToolResult): string {
  const parts = content.map((part) => {
    if (part.type === 'text') return part.text;
    if (part.type === 'resource') return 'text' in part.resource ? part.resource.text : `[${part.resource.uri}]`;
    return part.type === 'resource_link' ? `[${part.name}](${part.uri})` : `[${part.mimeType}, not shown]`;
  });
  return parts.join('\n') || JSON.stringify(structuredContent ?? {});
}

/** Providers take names of up to 64 letters, digits, `_` and `-`. One that had to be bent is kept apart by a hash. */
function toolName(server: string, tool: string): string {
  const wanted = `mcp_${server}_${tool}`;
  const fit = wanted.replace(/[^\w-]/g, '-');
  return fit === wanted && fit.length <= 64 ? fit : `${fit.slice(0, 57)}_${hash('sha1', wanted).slice(0, 6)}`;
}

const branchSchema = z.object({ properties: z.record(z.string(), z.unknown()) });

/**
 * MCP allows a schema without `properties`, or with alternatives at its top, and for either a provider refuses the
 * whole request. The alternatives move to the description, and the server still checks them.
 */
function describe({ description = '', inputSchema }: McpTool): Pick<Tool<unknown>, 'description' | 'inputSchema'> {
  const { anyOf, oneOf, allOf, properties, ...rest } = inputSchema;
  const branches = [anyOf, oneOf, allOf].flat().filter(Boolean);
  const theirs = branches.flatMap((branch) => Object.entries(branchSchema.safeParse(branch).data?.properties ?? {}));
  const note = branches.length > 0 ? `\nThe arguments must also fit ${JSON.stringify({ anyOf, oneOf, allOf })}` : '';
  return {
    description: description + note,
    inputSchema: { ...rest, properties: { ...Object.fromEntries(theirs), ...properties } },
  };
}

export function asTool(
  server: string,
  tool: McpTool,
  call: (input: Record<string, unknown>, signal: AbortSignal) => Promise<CallToolResult>,
): Tool<unknown> {
  const run = async (input: Record<string, unknown>, signal: AbortSignal): Promise<string> => {
    const result = await call(input, signal);
    if (result.isError) throw refusal(textOf(result));
    return textOf(result);
  };
  return {
    name: toolName(server, tool.name),
    ...describe(tool),
    prepare: (input) => Promise.resolve({ subjects: [`${server}/${tool.name}`], run: (signal) => run(input, signal) }),
  };
}
