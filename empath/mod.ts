export * from "../recording/mod.ts";
