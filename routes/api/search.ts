/** Finding patches and multis a page at a time, for a client that keeps no list of them. */
import { z } from "zod";
import { operation } from "../protocol/operation.ts";
import { MultiSummarySchema } from "./multi_schemas.ts";
import { Name, PatchSummarySchema } from "./schemas.ts";

const LONGEST_PAGE = 1000;

const Query = z.strictObject({
  text: z.string().max(500).optional().describe("Each word must be in the name, the description or a tag."),
  tag: z.string().optional().describe("Only those with this tag, in any case."),
  factory: z.boolean().optional().describe("True for only the factory's, and false for only the user's."),
  offset: z.int().min(0).default(0).describe("How many matches to pass over."),
  limit: z.int().min(0).max(LONGEST_PAGE).default(100),
  name: z.string().optional().describe("One to look up besides, for `named` and `position`."),
});

function pageOf<Summary extends z.ZodType>(summary: Summary) {
  return z.strictObject({
    total: z.int().describe("How many match."),
    items: z.array(summary).describe("In the order of the whole list."),
    named: summary.nullable().describe("The one with that name, whether it matches or not."),
    position: z.int().nullable().describe("Its place among the matches, from 0."),
    tags: z.array(z.string()).describe("The library's 100 most used tags, in lower case."),
    unread: z.int().describe("How many files are still to be read, and so were not searched."),
  });
}

export const search_patches = operation({
  route: "GET /api/search/patches",
  summary: "A page of the patches that match",
  input: Query,
  example: { text: "warm", tag: "pad", limit: 10 },
  output: pageOf(PatchSummarySchema),
  immediate: true,
  run: async (query, { instrument }) => (await instrument.patches.recent()).search.page(query),
});

export const search_multis = operation({
  route: "GET /api/search/multis",
  summary: "A page of the multis that match",
  input: Query,
  output: pageOf(MultiSummarySchema),
  immediate: true,
  run: async (query, { instrument }) => (await instrument.multis.recent()).search.page(query),
});

export const find_patches = operation({
  route: "POST /api/search/patches",
  summary: "The patches that have these names",
  input: z.strictObject({ names: z.array(Name).max(LONGEST_PAGE).describe("One that no patch has is left out.") }),
  example: { names: ["Warm pad", "Marimba"] },
  output: z.array(PatchSummarySchema),
  immediate: true,
  run: async ({ names }, { instrument }) => (await instrument.patches.recent()).listNamed(names),
});
