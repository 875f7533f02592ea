export { loadRecording, saveRecording } from "./recording.ts";
