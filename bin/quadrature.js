#!/usr/bin/env node
import process from "node:process";
import { exitWith } from "./deno.js";
import { launch } from "./launch.js";

await exitWith(() => launch(process.argv.slice(2)));
